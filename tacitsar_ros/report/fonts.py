"""Finds fonts for names that Matplotlib's own cannot write."""

import sys
from contextlib import suppress
from typing import Any

from matplotlib import font_manager
from matplotlib.text import Text


def _lacking(path: str, characters: set[str]) -> set[str]:
    font = font_manager.get_font(path)
    return {each for each in characters if not font.get_char_index(ord(each))}


def _covering(characters: set[str]) -> tuple[list[str], set[str]]:
    """Families that have some of them, and those that none has."""
    families = []
    # Matplotlib's own list may be older than the font that was installed for this.
    for path in sorted(font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError, NotImplementedError):
            if characters and (left := _lacking(path, characters)) != characters:
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                characters = left
    return families, characters


def fit_fonts(figure: Any) -> None:
    """Give each text of a figure the fonts that it needs, or warn."""
    texts = figure.findobj(Text)
    used = {each for text in texts for each in text.get_text() if each.isprintable()}
    if missing := _lacking(font_manager.findfont(font_manager.FontProperties()), used):
        families, missing = _covering(missing)
        for text in texts:
            text.set_fontfamily([*text.get_fontfamily(), *families])
    if missing:
        print(
            f"warning: No font here has {' '.join(sorted(missing)[:8])}, so the picture shows boxes; "
            "install one, such as fonts-noto-cjk or fonts-noto-core.",
            file=sys.stderr,
        )
