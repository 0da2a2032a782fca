"""What has been released keeps working. `python -m tests.test_interface` adds what is new to the list."""

import inspect

import typer

import hrvtoolbox
from hrvtoolbox.cli.application import _application
from hrvtoolbox.measures.catalogue import CATALOGUE
from hrvtoolbox.profile import profile_names
from tests.locations import SAMPLES

LISTED = SAMPLES / "interface.txt"


def interface():
    lines = [f"column {name}" for name in CATALOGUE]
    lines += [f"setting {name}" for name in hrvtoolbox.load_profile().settings()]
    lines += [f"profile {name}" for name in profile_names()]
    for name, command in typer.main.get_command(_application()).commands.items():
        options = sorted(
            option for parameter in command.params for option in parameter.opts if option[0] == "-"
        )
        lines.append(" ".join(["command", name, *options]))
    for module in (hrvtoolbox, hrvtoolbox.measures, hrvtoolbox.score):
        for name in module.__all__:
            member = getattr(module, name)
            parameters = inspect.signature(member).parameters.values() if inspect.isfunction(member) else ()
            arguments = [
                p.name if p.kind == p.KEYWORD_ONLY else f"{n}:{p.name}" for n, p in enumerate(parameters)
            ]
            lines.append(" ".join(["python", f"{module.__name__}.{name}", *arguments]))
    return lines


def promises(lines):
    return {(kind, name, part) for kind, name, *parts in map(str.split, lines) for part in ("", *parts)}


def test_nothing_released_is_gone():
    assert not promises(LISTED.read_text().splitlines()) - promises(interface())


def test_nothing_is_public_by_accident():
    assert not promises(interface()) - promises(LISTED.read_text().splitlines())


def test_the_imports_that_the_first_manual_taught_still_work():
    from hrvtoolbox.studies.agreement import agree_methods
    from hrvtoolbox.studies.groups import compare_methods

    assert (agree_methods, compare_methods) == (hrvtoolbox.agree_methods, hrvtoolbox.compare_methods)


if __name__ == "__main__":
    if LISTED.exists():
        test_nothing_released_is_gone()
    LISTED.write_text("\n".join(sorted(interface())) + "\n")
