"""Reads XML safely, and builds XML in which a name is always text."""

import re
from typing import Any
from xml.etree import ElementTree

from tacitsar_ros.settings.errors import InvalidInput

ElementTree.register_namespace("tacitsar", "urn:tacitsar")


def parse_xml(text: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise InvalidInput("it declares XML entities, which no map needs; remove them.")
    try:
        return ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text, flags=re.DOTALL))
    except ElementTree.ParseError as error:
        raise InvalidInput(f"not valid XML ({error}); export it again.") from None


def tag_of(item: ElementTree.Element) -> str:
    """In lower case, and without its namespace."""
    return item.tag.rpartition("}")[2].lower()


def plain_text(name: str) -> str:
    """Replace what XML cannot hold at all."""
    return "".join(character if character.isprintable() else " " for character in name)


def element(
    parent: Any, tag: str, text: object = None, /, **attributes: str
) -> ElementTree.Element:
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = None if text is None else str(text)
    return child
