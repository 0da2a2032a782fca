import ast

from tests.locations import ROOT


def is_call_of(node, name):
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") == name


def tooltips_in(source):
    """The texts that are written straight into `tip(…)`, or given as a `hint`."""
    for node in ast.walk(ast.parse(source)):
        if is_call_of(node, "tip"):
            value = node.args[0]
        elif (isinstance(node, ast.keyword) and node.arg == "hint") or (
            isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "hint"
        ):
            value = node.value
        else:
            continue
        if is_call_of(value, "tr") and isinstance(value.args[0], ast.Constant):
            yield value.args[0].value


def test_tooltips_begin_and_end_as_sentences_do():
    texts = [text for path in (ROOT / "ui").rglob("*.py") for text in tooltips_in(path.read_text("utf-8"))]
    assert "Sort the recordings by name." in texts
    assert [text for text in texts if not (text[0].isupper() and text.endswith("."))] == []
