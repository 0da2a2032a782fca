"""One comparison with a right answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    what: str
    #: The limit, as the validation page prints it: "within 0.5 %".
    target: str
    #: What was found: "worst 0.02 %".
    measured: str
    passed: bool
