"""XML with line numbers, and with no entity ever expanded or fetched."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from theorems.errors import InputError
from theorems.files import NOT_UNICODE, UNREADABLE, decode

MAX_BYTES = 8 * 2**20
MAX_NESTED = 100
MAX_ELEMENTS = 500_000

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


def xml_text(content: bytes) -> str:
    """Decoded as Unicode, or else by the encoding that the file declares."""
    text = decode(content)
    declared = _DECLARED.match(content)
    if UNREADABLE in text and declared:
        with suppress(LookupError, UnicodeError):
            return decode(content.decode(declared[1].decode()).encode())
    return text


class _Builder(ContentHandler):
    """Gathers the parser's events into elements. `line` tells where the parser is."""

    def __init__(self, line: Callable[[], int]) -> None:
        super().__init__()
        self.document = Element("", {}, 0)
        self._line = line
        self._open = [self.document]
        self._count = 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        if len(self._open) > MAX_NESTED:
            raise InputError(f"the XML is nested deeper than the limit of {MAX_NESTED}", line=self._line())
        self._count += 1
        if self._count > MAX_ELEMENTS:
            raise InputError(f"the XML has more than the limit of {MAX_ELEMENTS:,} elements")
        element = Element(name, dict(attrs.items()), self._line())
        self._open[-1].children.append(element)
        self._open.append(element)

    def endElement(self, name: str) -> None:
        self._open.pop()

    def characters(self, content: str) -> None:
        self._open[-1].pieces.append(content)

    def skippedEntity(self, name: str) -> None:
        raise InputError(f"the XML entity &{name}; is not expanded", line=self._line())


def parse_xml(text: str) -> Element:
    """The outermost element, with all that it holds."""
    parser = create_parser()
    body = text.lstrip()  # XML allows nothing before its declaration, but editors leave blank lines there
    skipped = text.count("\n", 0, len(text) - len(body))

    def line() -> int:
        return int(parser.getLineNumber()) + skipped

    builder = _Builder(line)
    parser.setContentHandler(builder)
    try:
        parser.feed(body)
        parser.close()
    except DefusedXmlException:
        cause = "the XML declares an entity or an outside definition; entities are not expanded"
        raise InputError(cause, line=line()) from None
    except SAXParseException as error:
        cause = NOT_UNICODE if UNREADABLE in text else f"the XML is not well formed: {error.getMessage()}"
        raise InputError(cause, line=(error.getLineNumber() or 1) + skipped) from None
    return builder.document.children[0]
