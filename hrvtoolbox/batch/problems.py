"""What went wrong with one file of a batch. It costs that file alone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ..analysis import Result, Source, Status
from ..errors import AmbiguousTableError, FileError, HrvError, NotARecordingError
from ..messages import Message, about, as_message, joined
from ..system.error_log import report_fault

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


@dataclass(frozen=True)
class Problem:
    """Why a file failed or was skipped, or what to check in it."""

    file: str
    status: Status
    message: Message
    #: The user has to say which column, unit or sheet to read.
    needs_choice: bool = False

    @classmethod
    def of(cls, source: Source, error: HrvError) -> "Problem":
        """The problem that an error means for a file. One that was merely found, and is no recording, is skipped."""
        skipped = isinstance(error, NotARecordingError) and not source.named
        own = isinstance(error, FileError) and (
            Path(error.path) == Path(source.path) or isinstance(error, NotARecordingError)
        )
        cause = error.cause if isinstance(error, FileError) and own else error.message
        return cls(
            source.path, "skipped" if skipped else "error", cause, isinstance(error, AmbiguousTableError)
        )

    @property
    def with_name(self) -> Message:
        """The message after the name of its file."""
        return about(self.file, self.message)

    def as_result(self) -> Result:
        return Result(self.status, (self.message,), needs_choice=self.needs_choice)

    def as_row(self) -> dict[str, object]:
        """The cells that stand for the file in a table."""
        return {"file": self.file, "status": self.status, "message": self.message}


def attempt(function: Callable[..., T], source: Source, arguments: tuple[Any, ...]) -> T | Problem:
    """Do one file's work. Whatever goes wrong in it becomes a `Problem`."""
    try:
        return function(source, *arguments)
    except HrvError as error:
        return Problem.of(source, error)
    except Exception as error:  # noqa: BLE001 - the edge of one file's work
        return Problem(source.path, "error", report_fault(error))


def problems_of(results: Iterable[tuple[str, Result]]) -> list[Problem]:
    """The problems in pairs of a file and its result."""
    return [
        Problem(file, found.status, joined(found.problems)) for file, found in results if found.status != "ok"
    ]


def problems_in(
    table: "DataFrame", statuses: Iterable[Status] = ("error", "skipped", "warning")
) -> list[Problem]:
    """The problems in a table with the columns `file`, `status` and `message`, each once."""
    rows = table.loc[table["status"].isin(list(statuses)), ["file", "status", "message"]].drop_duplicates()
    return [
        Problem(file, status, as_message(message)) for file, status, message in rows.itertuples(index=False)
    ]
