"""Run the topics of the validation or of the benchmarks, and keep their page of the manual."""

import importlib
import os
import pkgutil
import re
import sys
import tempfile


def markdown_table(header, rows):
    lines = [
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in (header, *rows)
    ]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def run_topics(package, entry_point, section, page, introduction, headings):
    """Print the section of each topic named on the command line, or of all; give the exit code.

    `headings` maps topics to their headings, in the order of the page; a topic that it lacks is only printed.
    """
    asked = [argument for argument in sys.argv[1:] if argument != "--write"]
    names = [
        m.name for m in pkgutil.iter_modules(importlib.import_module(package).__path__) if m.name[0] != "_"
    ]
    all_met = True
    with tempfile.TemporaryDirectory() as home:
        os.environ["HRVTOOLBOX_HOME"] = home
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        for name in asked or names:
            topic = importlib.import_module(f"{package}.{name}")
            if asked or hasattr(topic, entry_point):
                text, met = section(topic)
                all_met &= met
                heading = headings.get(name, name)
                print(f"{heading}\n\n{text}\n", flush=True)
                if "--write" in sys.argv:
                    replace_section(page, introduction, heading, text, headings.values())
    return 0 if all_met else 1


def replace_section(page, introduction, heading, text, order):
    parts = re.split(r"^(##+ .+)\n", page.read_text("utf-8"), flags=re.MULTILINE) if page.exists() else [""]
    sections = dict(zip(parts[1::2], parts[2::2], strict=True)) | {heading: text}
    body = "".join(f"\n{name}\n\n{sections[name].strip()}\n" for name in order if name in sections)
    page.write_text(introduction + body, encoding="utf-8")
