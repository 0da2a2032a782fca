"""Work for worker processes, whose behaviour is chosen by the source's name."""

import os
import time
from pathlib import Path


def behave(source):
    name = Path(source.path).name
    if name == "die":
        os._exit(3)
    if name == "hang":
        time.sleep(600)
    if name == "bug":
        raise KeyError(source.subject)
    print("chatter on standard output")
    return name.upper()
