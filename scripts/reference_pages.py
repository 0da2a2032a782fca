"""Write docs/measures.md from the catalogue and docs/settings.md from the profile's declarations.

Run `python -m scripts.reference_pages` after changing a measure, a setting or a named profile.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from pydantic.fields import FieldInfo

from hrvtoolbox.measures.catalogue import DEFAULT_FAMILIES, FAMILIES, Family, Measure
from hrvtoolbox.measures.catalogue.families import length_text
from hrvtoolbox.profile import Profile, load_profile, profile_names
from hrvtoolbox.profile.values import choices, declared_settings, section_type, setting_text

DOCS = Path(__file__).parent.parent / "docs"

_MADE_BY = "<!-- Made by `python -m scripts.reference_pages`. Change the declarations, not this page. -->"
_MEASURES_INTRODUCTION = """\
These are the columns of results, by family, as the default [settings](settings.md) give them. See also the
[methods](standard-measures.md), the [stress scores](scores.md) and the [references](references.md).

A measure that a recording cannot give is left empty, and the column `missing` says why."""
_SETTINGS_INTRODUCTION = """\
A profile holds every setting. Change one in the profile editor, in a profile's TOML file, with
`--set spectrum.method=lomb` on the command line, or with `settings={"spectrum.method": "lomb"}` in Python.
Write a range as `4:16`, and separate the items of a list with semicolons.

The tables give each setting as `name=default`, with its limits or choices in brackets. A name alone is
empty by default. The meaning of a switch says what `true` does."""
_PROFILE_PURPOSES = {
    "default": "General use, with the defaults below",
    "driving": "Rest against driving (Pukkila 2021)",
    "driving-published": "`driving` with the published detector and split, which is optimistic",
    "drowsiness": "Alert against drowsy drivers",
    "drowsiness-published": "`drowsiness` with the published feature selection and split, which is optimistic",
    "fatigue": "Drivers' fatigue (Forcolin 2015)",
    "fatigue-published": "`fatigue` with the published spectrum and tests on epochs, which are optimistic",
    "kubios": "Comparing with Kubios HRV, without its correction and detrending",
    "kubios-detrended": "`kubios` with detrending",
    "physionet": "Cleaning as in PhysioNet's HRV Toolkit",
    "published-2011": "The stress scores as in Kosowski 2011",
}
# Limits this wide only keep the arithmetic finite, and are not worth reading.
_NO_LIMIT = 1e9
_LIMIT_SIGNS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}
# A row with more measures than this names only its first and last.
_MOST_NAMES = 7

T = TypeVar("T")


def pages() -> dict[Path, str]:
    """What each page should hold."""
    return {DOCS / "measures.md": measures_page(), DOCS / "settings.md": settings_page()}


def measures_page() -> str:
    return _page("Measures", _MEASURES_INTRODUCTION, map(_family_section, FAMILIES.values()))


def settings_page() -> str:
    sections = (
        _settings_section(name, info) for name, info in Profile.model_fields.items() if section_type(info)
    )
    return _page("Settings", _SETTINGS_INTRODUCTION, [_profiles_section(), *sections])


def _family_section(family: Family) -> str:
    if family.name == "recording":
        when = "Every table has these."
    else:
        default = "Computed by default" if family.name in DEFAULT_FAMILIES else "Computed when asked for"
        when = f"{default}: `--measures {family.name}`."
    shortest = _family_note(
        "Shortest recording", family, lambda m: length_text(m.shortest_s) if m.shortest_s else ""
    )
    rows = [
        (_code_list(m.column for m in alike), _names(alike), meaning)
        for meaning, alike in _grouped(family.measures, lambda m: m.meaning).items()
    ]
    table = _table(("Column", "Name", "Meaning"), rows)
    parts = (f"## {family.label}", when, table, shortest, _family_note("Source", family, lambda m: m.source))
    return "\n\n".join(filter(None, parts))


def _names(measures: Sequence[Measure]) -> str:
    names = [f"{m.label} ({m.unit})" if m.unit else m.label for m in measures]
    return "; ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]} to {names[-1]}"


def _family_note(title: str, family: Family, text_of: Callable[[Measure], str]) -> str:
    """What most measures of a family have in common, after the exceptions."""
    groups = _grouped(family.measures, text_of)
    usual = max(groups, key=lambda text: len(groups[text]))
    parts = [
        f"{text or 'none'} for {_code_list(m.column for m in measures)}"
        for text, measures in groups.items()
        if text != usual
    ]
    if usual:
        parts.append(f"otherwise {usual}" if parts else usual)
    return f"{title}: {'; '.join(parts)}." if parts else ""


def _profiles_section() -> str:
    table = _table(("Profile", "Use"), [(f"`{name}`", _PROFILE_PURPOSES[name]) for name in profile_names()])
    return (
        f"## Named profiles\n\n{table}\n\n`hrvtoolbox profile kubios` prints every setting of that profile."
    )


def _settings_section(name: str, section: FieldInfo) -> str:
    """The groups of a section as a list, and its settings as a table. Those that mean the same share a line."""
    declared = {key: info for key, info in declared_settings(Profile) if key.startswith(f"{name}.")}
    subsections = [key for key, info in declared.items() if section_type(info)]
    settings = [key for key in declared if key not in subsections]
    listing = "\n".join(
        f"- {_code_list(keys)}: {meaning}"
        for meaning, keys in _grouped(subsections, lambda key: declared[key].description or "").items()
    )
    defaults = load_profile().settings()
    rows = [
        (_settings_cell({key: declared[key] for key in keys}, defaults), meaning)
        for meaning, keys in _grouped(settings, lambda key: declared[key].description or "").items()
    ]
    parts = (f"## {section.title}", section.description, listing, _table(("Setting", "Meaning"), rows))
    return "\n\n".join(filter(None, parts))


def _settings_cell(settings: Mapping[str, FieldInfo], defaults: Mapping[str, object]) -> str:
    """Each setting with its default, and what is allowed once for those that allow the same."""
    values = {key: setting_text(defaults.get(key)) for key in settings}
    parts = []
    for allowed, keys in _grouped(settings, lambda key: _allowed(settings[key])).items():
        assignments = _code_list(f"{key}={values[key]}" if values[key] else key for key in keys)
        parts.append(f"{assignments} ({allowed})" if allowed else assignments)
    return ", ".join(parts)


def _allowed(info: FieldInfo) -> str:
    if options := choices(info):
        return _code_list(map(setting_text, options))
    limits = {
        sign: f"{getattr(rule, name):.12g}"
        for name, sign in _LIMIT_SIGNS.items()
        for rule in info.metadata
        if abs(getattr(rule, name, _NO_LIMIT)) < _NO_LIMIT
    }
    if set(limits) == {"≥", "≤"} and float(limits["≥"]) >= 0:
        return "–".join(limits.values())
    return ", ".join(sign + limit for sign, limit in limits.items())


def _grouped(items: Iterable[T], text_of: Callable[[T], str]) -> dict[str, list[T]]:
    groups: dict[str, list[T]] = {}
    for item in items:
        groups.setdefault(text_of(item), []).append(item)
    return groups


def _code_list(texts: Iterable[str]) -> str:
    return ", ".join(f"`{text}`" for text in texts)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _page(title: str, introduction: str, sections: Iterable[str]) -> str:
    return "\n\n".join([f"# {title}", _MADE_BY, introduction, *sections]) + "\n"


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
