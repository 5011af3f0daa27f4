"""Decode bytes to text: tell the encoding, and unwrap a saved e-mail."""

import codecs

from occadj.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 4096
_NEVER_IN_TEXT = dict.fromkeys([*range(9), *range(14, 26), *range(28, 32)])


def decode(data: bytes, name: str) -> str:
    """Decode a file in the encoding that `detect_encoding` finds. Bad bytes are replaced."""
    return data.decode(detect_encoding(data, name), errors="replace")


def detect_encoding(data: bytes, name: str) -> str:
    """Return a file's encoding: UTF-8, UTF-16, UTF-32 or Windows-1252. Binary data is refused."""
    encoding = wide_encoding(data) or ("utf-8" if _is_utf8(data) else "cp1252")
    sample = data[:_SAMPLE_BYTES].decode(encoding, errors="replace").rstrip("\0")
    if not sample or len(sample.translate(_NEVER_IN_TEXT)) < len(sample) * 0.97:
        raise InputError(
            f"{name}: this is binary data, not text. Give the original file, or save it as text."
        )
    return encoding


def wide_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    if b"\0" in sample:
        even, odd = sample[0::2].count(0), sample[1::2].count(0)
        if max(even, odd) > len(sample) * 0.4 and min(even, odd) < len(sample) * 0.05:
            return "utf-16-le" if odd > even else "utf-16-be"
    return None


def message_body(data: bytes, name: str) -> str:
    """Return the body of a saved e-mail: its plain text, or else its HTML."""
    import email.policy

    try:
        body = email.message_from_bytes(data, policy=email.policy.default).get_body(("plain", "html"))
        return str(body.get_content()) if body else ""
    except (LookupError, ValueError, AttributeError, RecursionError):
        raise InputError(f"{name}: the e-mail cannot be decoded. Save its text or its attachment.") from None


def _is_utf8(data: bytes) -> bool:
    if data.isascii():
        return True
    try:
        # Not final: a file cut in the middle of a character is still UTF-8.
        codecs.getincrementaldecoder("utf-8")().decode(data, final=False)
    except UnicodeDecodeError:
        return False
    return True
