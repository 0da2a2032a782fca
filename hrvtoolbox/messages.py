"""What the analysis has to say to the user, kept as an identifier and values until it is shown."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, Self

_NAMES_LISTED = 8
#: A stored identifier may hold plain fields alone: Python's formatting could reach attributes, or fill the memory.
_PLAIN_FIELDS = re.compile(r"(?:[^{}]|\{\w+(?::[z+,]*(?:\.\d{1,2})?[dfg]?)?\})*")


class Message(str):
    """A warning, a reason or the cause of an error, which `system.language.render` gives in the user's language.

    As in gettext, the identifier is the English text with its `{named}` fields. To a script, a message is the
    English sentence. Operations on strings give plain strings, so put messages together with `joined`.

    >>> gaps = Message("{pct:.0f} % of the time is lost in gaps.", pct=12.4)
    >>> gaps, gaps.values
    ('12 % of the time is lost in gaps.', {'pct': 12.4})
    """

    identifier: str
    values: dict[str, int | float | str]

    def __new__(cls, identifier: str, /, **values: object) -> Self:
        storable = {name: _storable(value) for name, value in values.items()}
        message = super().__new__(cls, identifier.format(**storable) if storable else identifier)
        message.identifier, message.values = identifier, storable
        return message

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_after_validator_function(_checked, core_schema.any_schema())


NO_MESSAGE = Message("")


def as_message(text: str) -> Message:
    """A message as it is, or other text, such as a user's own, as a message that is never translated."""
    if isinstance(text, Message):
        return text
    return Message("{text}", text=text) if text else NO_MESSAGE


def joined(parts: Iterable[str], separator: str = " ") -> Message:
    """Several messages or names as one message. Empty ones are left out."""
    values = {f"p{place}": part for place, part in enumerate(filter(None, parts))}
    if len(values) < 2:
        return as_message(values.get("p0", ""))
    fields = separator.join(f"{{{name}}}" for name in values)
    return Message(fields, **values)


def about(name: object, message: str) -> Message:
    """A message after the name of the file or the setting that it concerns."""
    return Message("{file}: {cause}", file=name, cause=message)


def listed(names: Iterable[str], most: int = _NAMES_LISTED) -> Message:
    """Names for a sentence. A long list is cut short."""
    every = list(names)
    shown = joined(every[:most], ", ")
    return shown if len(every) <= most else Message("{names} and {n} more", names=shown, n=len(every) - most)


def duration_text(seconds: float) -> Message:
    """A length of time, no finer than it is read: `3.8 s`, `37 s`, `6.3 min`, `38 min` or `1 h 52 min`."""
    if not 0 <= seconds < float("inf"):
        return NO_MESSAGE
    if seconds < 100:
        return Message("{s:.1f} s", s=seconds) if 0 < seconds < 9.95 else Message("{s:.0f} s", s=seconds)
    if seconds < 597:
        return Message("{m:.1f} min", m=seconds / 60)
    hours, minutes = divmod(round(seconds / 60), 60)
    return Message("{h} h {m} min", h=hours, m=f"{minutes:02}") if hours else Message("{m} min", m=minutes)


def not_one_of(value: object, choices: Iterable[str]) -> Message:
    """The cause with which a wrong choice is refused."""
    return Message("“{value}” is not one of: {choices}.", value=value, choices=", ".join(choices))


def encoded(content: Any) -> Any:
    """Lists and mappings in which each message has become plain JSON values, from which `loads` restores it."""
    if isinstance(content, Message):
        return {"message_id": content.identifier, "values": encoded(content.values)}
    if isinstance(content, Mapping):
        return {key: encoded(value) for key, value in content.items()}
    return [encoded(item) for item in content] if isinstance(content, list | tuple) else content


def loads(text: str | bytes) -> Any:
    """Parse JSON, and restore the messages in it. Raises `ValueError` or `LookupError` if one is damaged."""
    return json.loads(text, object_hook=_message_in)


def decoded(content: Any) -> Any:
    """Restore the messages in JSON values that were parsed without `loads`. It raises as `loads` does."""
    if isinstance(content, dict):
        return _message_in({key: decoded(value) for key, value in content.items()})
    return [decoded(item) for item in content] if isinstance(content, list) else content


def _message_in(stored: dict[str, Any]) -> Any:
    if stored.keys() != {"message_id", "values"}:
        return stored
    if stored["values"] == {}:
        return _fixed_message(stored["message_id"])
    return Message(_plain_identifier(stored["message_id"]), **stored["values"])


@lru_cache(maxsize=1024)
def _fixed_message(identifier: str) -> Message:
    """A large study gives the same few reasons many thousand times."""
    return Message(_plain_identifier(identifier))


@lru_cache(maxsize=1024)
def _plain_identifier(identifier: str) -> str:
    if not _PLAIN_FIELDS.fullmatch(identifier):
        raise ValueError("a message with a field that is not plain")
    return identifier


def _checked(text: object) -> Message:
    if not isinstance(text, str):
        raise ValueError("a message must be text")
    return as_message(text)


def _storable(value: object) -> int | float | str:
    if isinstance(message := getattr(value, "message", value), Message):  # One of our errors holds one too.
        return message
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)
