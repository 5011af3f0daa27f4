"""Read one file or standard input, told by its content: PDF, JSON or text."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain

from occadj import limits
from occadj.errors import InputError
from occadj.reading.encodings import decode, wide_encoding
from occadj.reading.files import display_name, opened, read_limited
from occadj.reading.markup import is_web_page
from occadj.sources.copy import Copy

Reading = Copy | InputError
PdfGuard = Callable[[str], AbstractContextManager[object]]

_OPENING_BYTES = 4096
_CHUNK_BYTES = 1 << 16


def read_file(path: str, explain: bool = False, pdf_guard: PdfGuard = nullcontext) -> Iterator[Reading]:
    """Each memo in a file. What goes wrong is yielded too, so that a batch can go on."""
    name = display_name(path)
    try:
        with opened(path) as stream:
            opening = stream.read(_OPENING_BYTES)
            encoding = wide_encoding(opening) or "utf-8"
            if "".join(opening[:200].decode(encoding, errors="ignore").split()).startswith(
                ('{"', "[{", "{}")
            ):
                from occadj.sources.saved import read_saved

                yield from read_saved(
                    chain([opening], iter(lambda: stream.read(_CHUNK_BYTES), b"")), encoding, name
                )
                return
            data = read_limited(stream, name, limits.MEMO_FILE_BYTES, opening)
        if b"%PDF-" in data[:1024]:
            with pdf_guard(name):
                copies = _read_pdf(data, name, explain)
        else:
            copies = read_text(_text_of(data, name), name, explain=explain)
        yield from copies
    except InputError as error:
        yield error


def read_text(text: str, name: str, paged: bool = False, explain: bool = False) -> list[Copy]:
    from occadj.parsing.memo import parse_text

    return [Copy(memo, own_text) for memo, own_text in parse_text(text, name, paged, explain)]


def _text_of(data: bytes, name: str) -> str:
    if name.lower().endswith(".pdf") and is_web_page(data):
        raise InputError(
            f"{name}: this is a web page (HTML) saved as .pdf; the download may have been refused. "
            "Open the memo in a browser and save the PDF itself."
        )
    if b"Content-Transfer-Encoding:" in data[:20_000] and len(data) < 4 * limits.TEXT_CHARACTERS:
        from occadj.reading.mime import message_body

        return message_body(data, name)
    return decode(data, name)


def _read_pdf(data: bytes, name: str, explain: bool) -> list[Copy]:
    """The drawing order is nearly always the reading order. Where that fails, rows are rebuilt."""
    from occadj.reading import pdf

    drawn = pdf.drawn_text(data, name)
    try:
        quick = read_text(drawn, name, True, explain)
    except InputError:
        if careful := _read_rows(pdf.row_text(data, drawn), name, explain):
            return careful
        raise
    sound = all(not copy.memo.flagged and copy.memo.date and copy.memo.subject for copy in quick)
    if sound and not pdf.draws_labels_first(drawn):
        return quick
    careful = _read_rows(pdf.row_text(data, drawn), name, explain)
    return careful if careful and _merit(careful) >= _merit(quick) else quick


def _read_rows(rows: str | None, name: str, explain: bool) -> list[Copy]:
    try:
        return read_text(rows, name, True, explain) if rows else []
    except InputError:
        return []


def _merit(copies: list[Copy]) -> tuple[bool, int, int]:
    memos = [copy.memo for copy in copies]
    faults = sum(len(memo.warnings) + sum(not check.passed for check in memo.checks) for memo in memos)
    return (
        not any(memo.flagged for memo in memos),
        sum(bool(memo.date and memo.subject) for memo in memos),
        -faults,
    )
