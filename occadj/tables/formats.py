"""Name the formats that are no table, or one that occadj does not read."""

from occadj.errors import InputError
from occadj.patterns import Pattern

_AS_CSV = "Export it as CSV or .xlsx."
_UNPACK = "Unpack it, and give the file inside."
_BY_FIRST_BYTES = {
    b"%PDF": f"a PDF, not a table. {_AS_CSV}",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file (.xls). Save it as .xlsx or CSV.",
    b"PAR1": f"a Parquet file. {_AS_CSV}",
    b"ARROW1": f"an Arrow or Feather file. {_AS_CSV}",
    b"SQLite format 3": f"an SQLite database. {_AS_CSV}",
    b"\x89PNG": f"a PNG picture, not a table. {_AS_CSV}",
    b"\xff\xd8\xff": f"a JPEG picture, not a table. {_AS_CSV}",
    b"BZh91": f"a bzip2 archive. {_UNPACK}",
    b"\xfd7zXZ": f"an xz archive. {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"a Zstandard archive. {_UNPACK}",
    b"7z\xbc\xaf": f"a 7-Zip archive. {_UNPACK}",
    b"{\\rtf": f"an RTF document. {_AS_CSV}",
    b"8=FIX": "a history of FIX messages. Export the positions as CSV.",
}
_BY_OPENING = (
    (Pattern(r"(?i) ! (?: type: | account | option: )"), "a Quicken QIF file, a history. Export OFX or CSV."),
    (Pattern(r"(?s) < .* schemas-microsoft-com:office:spreadsheet"), "Excel 2003 XML. Save it as .xlsx."),
    (
        Pattern(r"(?is) (?=<) .*? < (?: !doctype\ html | html | table ) [\s>]"),
        "an HTML page, whatever its name says. Open it in a spreadsheet, and save it as CSV or .xlsx.",
    ),
    (Pattern(r"ACCOUNT_INFORMATION \s+ ACT_INF"), "IBKR's TradeLog, a history. Export a Flex query."),
)
_BY_MEMBER = {
    "content.xml": "an OpenDocument file (.ods). Save it as .xlsx or CSV.",
    "Index/Document.iwa": f"an Apple Numbers file. {_AS_CSV}",
    "xl/workbook.bin": "a binary Excel file (.xlsb). Save it as .xlsx or CSV.",
    "word/document.xml": f"a Word document. {_AS_CSV}",
}


def refuse_binary_formats(data: bytes, name: str) -> None:
    for mark, what in _BY_FIRST_BYTES.items():
        if data.startswith(mark):
            raise InputError(f"{name}: this is {what}")


def refuse_text_formats(opening: str, name: str) -> None:
    for pattern, what in _BY_OPENING:
        if pattern.match(opening):
            raise InputError(f"{name}: this is {what}")


def refuse_other_archives(members: list[str], name: str) -> None:
    """A workbook is one of many formats that are ZIP archives."""
    what = next((_BY_MEMBER[member] for member in members if member in _BY_MEMBER), None)
    if what or "[Content_Types].xml" not in members:
        raise InputError(f"{name}: this is {what or f'a ZIP archive. {_UNPACK}'}")
