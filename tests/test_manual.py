import re
import shlex
import shutil
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import pytest

import hrvtoolbox
from hrvtoolbox.batch import running
from hrvtoolbox.cli.application import COMMANDS
from hrvtoolbox.simulate.day import simulate_day
from hrvtoolbox.simulate.device_files import write_column
from hrvtoolbox.simulate.drive import simulate_drive
from hrvtoolbox.simulate.ecg import simulate_ecg
from hrvtoolbox.simulate.signal_files import write_edf
from hrvtoolbox.simulate.sorin_file import write_sorin
from scripts.reference_pages import pages
from tests.commands import run
from tests.locations import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(DOCS.glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    return [link for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")) if "://" not in link]


def test_every_link_and_picture_leads_somewhere():
    broken = []
    for page in PAGES:
        for link in links(page):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert not broken


def test_every_page_and_picture_is_linked_to():
    linked = {(page.parent / link.partition("#")[0]).resolve() for page in PAGES for link in links(page)}
    assert not {path.resolve() for path in (*DOCS.glob("*.md"), *DOCS.glob("images/*"))} - linked


def test_the_reference_pages_are_current():
    assert not [path.name for path, text in pages().items() if path.read_text("utf-8") != text], (
        "run make docs"
    )


@pytest.mark.parametrize(
    ("page", "names"), [("command-line.md", COMMANDS), ("python.md", hrvtoolbox.__all__[1:])]
)
def test_every_command_and_public_name_is_in_the_manual(page, names):
    text = (DOCS / page).read_text("utf-8")
    assert not [name for name in names if not re.search(f"`{name}[` ]", text)]


def test_the_options_that_the_manual_names_exist():
    known = set(re.findall(r"--[a-z-]+", " ".join(run(command, "--help").out for command in COMMANDS)))
    named = {
        option
        for page in set(PAGES) - {DOCS / "developing.md", DOCS / "validation.md", DOCS / "performance.md"}
        for option in re.findall(r"`(--[a-z-]+)", page.read_text("utf-8"))
    }
    assert named and not named - known


def test_the_part_for_the_clinic_has_no_command_line():
    contents = (DOCS / "README.md").read_text("utf-8")
    part = contents[contents.index("## For the clinic") : contents.index("## For research")]
    names = set(re.findall(r"\]\((.+?)\)", part)) - {"install.md"}
    assert names and not [n for n in names if re.search("```|`--|`hrvtoolbox", (DOCS / n).read_text("utf-8"))]


def test_the_manual_uses_the_words_of_the_field():
    private = re.compile(r"\b(?:steps|(?:un)?marked|placements?|ours|the source)\b", re.IGNORECASE)
    found = {
        page.name: words
        for page in PAGES
        if (words := private.findall(re.sub("`[^`]*`", "", page.read_text("utf-8"))))
    }
    assert not found


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), flags=re.DOTALL)


def commands(page):
    lines = (
        shlex.split(line, comments=True) for block in examples(page, "sh") for line in block.splitlines()
    )
    return [words[1:] for words in lines if words[:1] == ["hrvtoolbox"]]


@pytest.fixture(scope="module")
def example_files(tmp_path_factory):
    """The files that the examples name, as short as they can be."""
    folder = tmp_path_factory.mktemp("examples")
    (folder / "holter").mkdir()
    (folder / "drives").mkdir()
    answers, people, sections = ["file,pss,group"], ["file,subject,age"], ["recording,label,start_s,end_s"]
    for number in range(1, 13):
        evening = simulate_day(number, hours=2.2, stress=number / 20, start=datetime(2024, 3, number, 22))
        write_sorin(evening, folder / "holter" / f"day-{number}.txt")
        answers.append(f"day-{number},{4 * number},{'calm' if number < 7 else 'strained'}")
        people.append(f"day-{number},P{7 if number == 8 else number},{40 + number % 5}")
    for number in (1, 2, 3):
        drive = simulate_drive(number, rest_min=11, drive_min=11)
        write_column(drive, folder / "drives" / f"{number}.txt")
        sections += [f"{number}.txt,{s.label},{s.start_s},{s.end_s}" for s in drive.header.sections]
    for name, rows in {"answers": answers, "people": people, "sections": sections}.items():
        (folder / f"{name}.csv").write_text("\n".join(rows), "utf-8")
    write_edf(folder / "ecg.edf", simulate_ecg(simulate_day(1, hours=0.1)))
    study = folder / "visits.hrvstudy"
    assert run("analyze", folder / "holter", "--measures", "time", "--no-cache", "--out", study).code == 0
    return folder


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page) or examples(page, "python")], ids=lambda page: page.name
)
def test_every_example_runs(page, example_files, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "core_count", lambda: 1)  # Workers take longer to start than these files do.
    monkeypatch.chdir(shutil.copytree(example_files, tmp_path / "examples"))
    for words in commands(page):
        outcome = run(*words)
        assert outcome.code == 0, f"{words}: {outcome.err}"
        written = [name for option, name in pairwise(words) if option in ("--out", "--figure", "--pdf")]
        assert all(Path(name).stat().st_size for name in written) and (written or outcome.out), words
    names = {}
    for example in examples(page, "python"):
        exec(example, names)


def test_the_python_examples_use_public_names_only():
    code = "\n".join(example for page in PAGES for example in examples(page, "python"))
    assert set(re.findall(r"^ *(?:import|from) .*", code, flags=re.MULTILINE)) == {"import hrvtoolbox"}
    used = re.findall(r"\bhrvtoolbox\.(\w+)(?:\.(\w+))?", code)
    assert used and not [
        (name, inner)
        for name, inner in used
        if name not in hrvtoolbox.__all__ or (inner and inner not in getattr(hrvtoolbox, name).__all__)
    ]
