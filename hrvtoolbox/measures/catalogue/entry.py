"""How a measure is declared, and the sheet on which its value is collected."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ...beats.series import CleanSeries
from ...errors import NotComputableError
from ...messages import Message
from ...profile import Profile
from ...system.language import tr, with_decimal_sign

Value = float | int | str


@dataclass(frozen=True)
class Measure:
    """One column of results. `label`, `unit` and `meaning` are English, and translated where shown."""

    column: str
    label: str
    unit: str
    meaning: str
    #: The paper that defines it, if one does.
    source: str = ""
    #: The shortest recording that it is valid for. Under this it is missing.
    shortest_s: float = 0
    #: Decimals to show; None for a measure that is text. Exports keep full precision.
    decimals: int | None = 1

    @property
    def heading(self) -> str:
        """The label with its unit, for a table's header or an axis."""
        return f"{tr(self.label)} ({tr(self.unit)})" if self.unit else tr(self.label)

    def show(self, value: object) -> str:
        """A value as a table or a report prints it; empty when it is missing."""
        if isinstance(value, str):
            return tr(value)
        if value is None or value != value:
            return ""
        return with_decimal_sign(f"{value:.{self.decimals or 0}f}")


@dataclass
class Sheet:
    """The measures of one series. Every column ends up in `values`, or in `missing` with its reason."""

    values: dict[str, Value] = field(default_factory=dict)
    missing: dict[str, Message] = field(default_factory=dict)
    #: Sentences that make the row's status `warning`.
    warnings: list[Message] = field(default_factory=list)
    #: One row an hour, where the family `holter` was computed.
    hours: list[dict[str, Value | None]] = field(default_factory=list)

    def __setitem__(self, column: str, value: Value) -> None:
        self.values[column] = value

    @contextmanager
    def attempt(self, *columns: str) -> Iterator[None]:
        """If the block raises `NotComputableError`, those of `columns` still unset are missing for that reason."""
        try:
            yield
        except NotComputableError as error:
            unset = {column: error.message for column in columns if column not in self.values}
            self.missing = unset | self.missing


@dataclass(frozen=True)
class Family:
    """Measures that are computed together, and chosen together with `--measures`."""

    name: str
    label: str
    measures: tuple[Measure, ...]
    fill: Callable[[Sheet, CleanSeries, Profile], None]
