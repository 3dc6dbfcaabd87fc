"""XML without document types or entities."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.text import decoded

_DECLARATION = re.compile(r"\ufeff|<\?xml\s[^>]*\?>")


def parse_joined_xml(content: bytes, encoding: str | None = None) -> Element:
    """Like `parse_xml`; several documents in one file become the children of one root."""
    try:
        return parse_xml(content, encoding)
    except Refused as refusal:
        if not re.search("junk after document element|not at start of entity|invalid token", str(refusal)):
            raise
        documents = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), decoded(content, encoding))
        root = parse_xml(f"<joined>{documents}</joined>".encode())
        if any(text and text.strip() for text in (root.text, *(document.tail for document in root))):
            raise
        return root


def parse_xml(content: bytes, encoding: str | None = None) -> Element:
    """The root element. Look for children as `{*}Name`, whatever their namespace."""
    try:
        try:
            return fromstring(content, forbid_dtd=True)
        except (ParseError, LookupError, UnicodeError):
            # An editor that saves in another encoding leaves the declaration as it was.
            return fromstring(decoded(content, encoding).lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise Refused(Phrase("the XML declares a document type or entities, which are not read")) from None
    except ParseError as error:
        line, column = error.position
        place = Phrase("line {line}, column {column}", line=line, column=column).german
        raise Refused(
            Phrase("not well-formed XML: {error}", error=Phrase.worded(str(error), place))
        ) from None
    except ValueError as error:
        raise Refused(Phrase("not well-formed XML: {error}", error=error)) from None


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
