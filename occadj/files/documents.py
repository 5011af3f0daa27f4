"""Read JSON and XML as nested objects that know their lines. Entities and deep nesting are refused."""

import io
import json
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from occadj import limits
from occadj.errors import InputError, LimitError, excerpt
from occadj.files.tables import Table
from occadj.patterns import Pattern

_JSON_OPENING = Pattern(r"""\{ \s* (?:["'}]|$) | \[ \s* (?: [\[\]{"'\d-] | $ )""")
_BRACKET = Pattern(r""" "(?:[^"\\]++|\\.)*+"? | (?P<bracket>[\[\]{}]) """)


class Node(dict[str, Any]):
    """A JSON object or an XML element, with the `line` on which it opens."""

    line = 1


def is_json(table: Table) -> bool:
    """Whether a file opens as JSON does."""
    return bool(_JSON_OPENING.match(table.opening()))


def is_xml(table: Table) -> bool:
    """Whether a file opens with a tag. Stooq's header `<TICKER>,<DATE>` is none."""
    opening = table.opening()
    return opening.startswith("<") and opening.partition(">")[2][:1] not in (",", ";")


def text_of(value: object) -> str:
    """Return a JSON value as the text of a cell. A number of ordinary size gets no exponent."""
    return f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 40 else str(value)


def json_documents(table: Table) -> Iterator[tuple[int, Any]]:
    """Yield the one document of a file, or each of JSON Lines, with the number of its first line."""
    first_line = table.opening().partition("\n")[0].rstrip()
    line_by_line = first_line.startswith("{") and first_line.endswith("}")
    if not line_by_line:
        refuse_large_document(table, "JSON", "Write it as JSON Lines or CSV.")
    closed: list[Node] = []

    def node(pairs: list[tuple[str, Any]]) -> Node:
        closed.append(fields := Node(pairs))
        # JSON readers keep the last of two values without a word.
        if len(fields) < len(pairs):
            for key, value in pairs:
                if fields[key] != value:
                    raise ValueError(f"{excerpt(key)} has two different values")
        return fields

    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=node)
    texts = table.lines() if line_by_line else [table.text()]
    for line, text in enumerate(texts, start=1):
        flat = line_by_line and text.count("{") == 1 and "[" not in text
        lines = [line] if flat else _lines_of_objects(text, line, table.name)
        try:
            document = decoder.decode(text) if text.strip() else []
        except (ValueError, ArithmeticError) as error:
            place, why = line + getattr(error, "lineno", 1) - 1, getattr(error, "msg", error)
            raise InputError(f"{table.name}, line {place}: not valid JSON ({why}). Correct it.") from None
        for each, first in zip(closed, lines, strict=False):
            each.line = first
        closed.clear()
        yield line, document


def xml_document(table: Table) -> Node:
    """Read an XML file into nodes.

    Attributes, and elements that hold only text, are fields. Other elements are lists under their tag.
    """
    from xml.sax import ContentHandler, SAXException

    from defusedxml import DefusedXmlException, sax

    refuse_large_document(table, "XML", "Export it as CSV.")
    open_nodes, texts = [Node()], list[str]()
    parser = sax.make_parser()

    class Builder(ContentHandler):
        def startElement(self, name: str, attrs: Any) -> None:
            open_nodes.append(Node(attrs.items()))
            open_nodes[-1].line = parser.getLineNumber()
            _refuse_depth(len(open_nodes) - 1, table.name)
            texts.clear()

        def characters(self, content: str) -> None:
            texts.append(content)

        def endElement(self, name: str) -> None:
            node, tag = open_nodes.pop(), name.rpartition(":")[2]
            if not node:
                open_nodes[-1].setdefault(tag, "".join(texts).strip())
            elif isinstance(siblings := open_nodes[-1].get(tag), list):
                siblings.append(node)
            else:
                open_nodes[-1][tag] = [node]

    parser.setContentHandler(Builder())
    try:
        parser.parse(io.StringIO(table.text().lstrip()))
    except DefusedXmlException:
        raise InputError(
            f"{table.name}: this XML declares entities, which no export needs. Export it again."
        ) from None
    except (SAXException, ValueError) as error:
        where = str(error).removeprefix("<unknown>:")
        raise InputError(f"{table.name}: not valid XML (line {where}). Export it again.") from None
    return open_nodes[0]


def refuse_large_document(table: Table, kind: str, way_out: str) -> None:
    """Raise `LimitError` if a file is too large to read as one document. `way_out` is the advice."""
    if len(table.data) > limits.JSON_TABLE_BYTES:
        megabytes = limits.JSON_TABLE_BYTES // limits.MEGABYTE
        raise LimitError(f"{table.name}: one {kind} document is past the limit of {megabytes} MB. {way_out}")


def _lines_of_objects(text: str, line: int, name: str) -> list[int]:
    """Return the line on which each object opens, in the order in which they close."""
    opened: list[int] = []
    lines = []
    position = 0
    for found in _BRACKET.finditer(text):
        if (bracket := found["bracket"]) in ("{", "["):
            line += text.count("\n", position, found.start())
            position = found.start()
            opened.append(line)
            _refuse_depth(len(opened), name)
        elif bracket and opened:
            first = opened.pop()
            if bracket == "}":
                lines.append(first)
    return lines


def _refuse_depth(depth: int, name: str) -> None:
    if depth > limits.NESTING:
        raise LimitError(
            f"{name}: it is nested deeper than the limit of {limits.NESTING} levels. Export it as CSV."
        )
