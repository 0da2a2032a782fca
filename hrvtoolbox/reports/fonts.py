"""A font for every letter: the reports' own, or else one of the system's."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby
from pathlib import Path

import matplotlib
from matplotlib.font_manager import findSystemFonts
from matplotlib.ft2font import FT2Font
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ..messages import Message

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"

_LACKING = "\ufffd"
#: The scripts from Syriac to Sinhala, Tibetan, Burmese and Khmer change the order and the shapes of their letters.
_NEEDS_SHAPING = re.compile("[\u0700-\u074f\u0780-\u0dff\u0f00-\u109f\u1780-\u17ff]")
#: Hebrew and Arabic letters, without the Arabic digits, which run from left to right.
_LEFTWARD = "\u0590-\u065f\u066e-\u06ef\u06fa-\u06ff\u0750-\u077f\ufb1d-\ufdff\ufe70-\ufefc"
_LEFTWARD_WORDS = re.compile(f"[{_LEFTWARD}](?:[{_LEFTWARD} ,.'\u200c-]*[{_LEFTWARD}])?")
_FORMS = ("ISOLATED", "INITIAL", "FINAL", "MEDIAL")
#: The system's fonts that have been needed, by path.
_IN_USE: dict[str, TTFont] = {}

for _name in (REGULAR, BOLD):
    pdfmetrics.registerFont(TTFont(_name, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{_name}.ttf")))


def printable(words: str) -> str:
    """One line in the order in which it is drawn, with “�” for a letter that cannot be printed."""
    ordered = _LEFTWARD_WORDS.sub(
        lambda found: _join_arabic_letters(found[0])[::-1], unicodedata.normalize("NFC", words)
    )
    return "".join(
        " " if unicodedata.category(letter) == "Cc" else letter if _font_of(letter) else _LACKING
        for letter in ordered
        if unicodedata.category(letter) != "Cf"
    )


def font_runs(line: str) -> Iterator[tuple[str, str]]:
    """The stretches of a `printable` line that are in one font, each after the font's name."""
    return ((font, "".join(letters)) for font, letters in groupby(line, _font_of))


def font_warnings(*texts: str) -> tuple[Message, ...]:
    """A warning if some letter cannot be printed. It quotes none, since they may be of a name."""
    if any(printable(text).count(_LACKING) > text.count(_LACKING) for text in texts):
        return (Message("Some letters cannot be printed, and stand as “�”. Write them in Latin letters."),)
    return ()


def _join_arabic_letters(words: str) -> str:
    """Arabic letters in the forms that join them to their neighbours. Vowel marks are left out."""
    letters = [letter for letter in words if unicodedata.category(letter) != "Mn"]
    forms, is_joined = "", False
    for letter, following in zip(letters, [*letters[1:], " "], strict=False):
        joins = bool(_form(letter, "INITIAL") and _form(following, "FINAL"))
        forms += _form(letter, _FORMS[2 * is_joined + joins]) or letter
        is_joined = joins
    # Lam and alef make one sign, which stands alone or ends a word.
    return re.sub("[\ufedf\ufee0][\ufe82\ufe84\ufe88\ufe8e]", lambda pair: _lam_alef(*pair[0]), forms)


def _lam_alef(lam: str, alef: str) -> str:
    return chr(0xFEF5 + 2 * "\ufe82\ufe84\ufe88\ufe8e".index(alef) + (lam == "\ufee0"))


def _form(letter: str, form: str) -> str:
    try:
        return unicodedata.lookup(f"{unicodedata.name(letter)} {form} FORM")
    except (KeyError, ValueError):
        return ""


@cache
def _font_of(letter: str) -> str:
    """The name of a registered font that has the letter; empty if there is none."""
    if _NEEDS_SHAPING.match(letter):
        return ""
    if ord(letter) in pdfmetrics.getFont(REGULAR).face.charToGlyph:
        return REGULAR
    # A name looks best in one font, so those in use are asked first.
    for path in sorted(_system_fonts(), key=lambda path: path not in _IN_USE):
        # A font that is damaged, has PostScript outlines or forbids embedding is passed over.
        with suppress(Exception):
            has_letter = FT2Font(path).get_char_index(ord(letter))
            if has_letter and ord(letter) in _embedded_font(path).face.charToGlyph:
                return _embedded_font(path).fontName
    return ""


@cache
def _system_fonts() -> list[str]:
    """Upright fonts of the usual weight first."""
    return sorted(
        findSystemFonts(), key=lambda path: (bool(re.search("(?i)bold|italic|oblique|light", path)), path)
    )


def _embedded_font(path: str) -> TTFont:
    if path not in _IN_USE:
        _IN_USE[path] = TTFont(f"system{len(_IN_USE)}", path)
        pdfmetrics.registerFont(_IN_USE[path])
    return _IN_USE[path]
