"""Run the topics of the validation or of the benchmarks, and keep their page of the manual."""

import importlib
import os
import pkgutil
import re
import sys
import tempfile


def markdown_table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |" for line in lines
    )


def run_topics(package, entry_point, section, page, introduction):
    """Print the section of each topic named on the command line, or of all; give the exit code."""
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
                print(f"## {topic.TITLE}\n\n{text}\n", flush=True)
                if "--write" in sys.argv:
                    _replace_section(page, introduction, topic.TITLE, text)
    return 0 if all_met else 1


def _replace_section(page, introduction, title, text):
    parts = re.split(r"^## (.+)\n", page.read_text("utf-8"), flags=re.MULTILINE) if page.exists() else [""]
    sections = dict(zip(parts[1::2], parts[2::2], strict=True)) | {title: text}
    body = "".join(f"\n## {name}\n\n{content.strip()}\n" for name, content in sections.items())
    page.write_text(introduction + body, encoding="utf-8")
