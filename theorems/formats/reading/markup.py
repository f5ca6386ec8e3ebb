"""XML with line numbers, and with no entity ever expanded or fetched."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field

from theorems.errors import InputError
from theorems.files import NOT_UNICODE, UNREADABLE, decode

MAX_BYTES = 8 * 2**20
MAX_NESTED = 100
MAX_ELEMENTS = 500_000

_PROLOGUE = r"(?:\s++|<\?.*?\?>|<!--.*?-->)*+"
_ROOT = re.compile(rf"{_PROLOGUE}<(?:!DOCTYPE\s+)?([\w.-]+)", re.DOTALL)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w-]+)")


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def child(self, tag: str) -> Element | None:
        return next((child for child in self.children if child.tag == tag), None)

    def required(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise InputError(f"<{self.tag}> lacks its attribute {attribute!r}", line=self.line)
        return self.attributes[attribute].strip()


def root_tag(head: str) -> str | None:
    match = _ROOT.match(head)
    return match[1] if match else None


def xml_text(content: bytes) -> str:
    """Decoded as Unicode, or else by the encoding that the file declares."""
    text, declared = decode(content), _DECLARED.match(content)
    if UNREADABLE in text and declared:
        with suppress(LookupError, UnicodeError):
            return decode(content.decode(declared[1].decode()).encode())
    return text


def parse_xml(text: str) -> Element:
    from xml.sax import SAXParseException
    from xml.sax.handler import ContentHandler

    from defusedxml import DefusedXmlException
    from defusedxml.expatreader import create_parser

    parser, stack, count = create_parser(), [Element("", {}, 0)], iter(range(MAX_ELEMENTS))
    body = text.lstrip()  # XML allows nothing before its declaration, but editors leave blank lines there
    skipped = text.count("\n", 0, len(text) - len(body))

    def line() -> int:
        return int(parser.getLineNumber()) + skipped

    class Builder(ContentHandler):
        def startElement(self, name: str, attrs: object) -> None:
            if len(stack) > MAX_NESTED:
                raise InputError(f"the XML is nested deeper than the limit of {MAX_NESTED}", line=line())
            if next(count, None) is None:
                raise InputError(f"the XML has more than the limit of {MAX_ELEMENTS:,} elements")
            element = Element(name, dict(attrs), line())  # type: ignore[call-overload]
            stack[-1].children.append(element)
            stack.append(element)

        def endElement(self, name: str) -> None:
            stack.pop()

        def characters(self, content: str) -> None:
            stack[-1].pieces.append(content)

        def skippedEntity(self, name: str) -> None:
            raise InputError(f"the XML entity &{name}; is not expanded", line=line())

    parser.setContentHandler(Builder())
    try:
        parser.feed(body)
        parser.close()
    except DefusedXmlException:
        cause = "the XML declares an entity or an outside definition; entities are not expanded"
        raise InputError(cause, line=line()) from None
    except SAXParseException as error:
        cause = NOT_UNICODE if UNREADABLE in text else f"the XML is not well formed: {error.getMessage()}"
        raise InputError(cause, line=(error.getLineNumber() or 1) + skipped) from None
    return stack[0].children[0]
