"""Write records as JSON: exact decimal strings, never floats or exponents."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import msgspec

from occadj.patterns import Pattern

_ENCODER = msgspec.json.Encoder()
# JSON allows these raw, but a terminal would obey them.
_CONTROLS = Pattern(r"[\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_BYTES_OF_CONTROLS = (0x7F, 0xC2, 0xE2)


def encode(record: object) -> bytes:
    """Encode one record as a line of JSON, without the line break."""
    return encode_lines([record])[:-1]


def encode_lines(records: Sequence[object]) -> bytes:
    """Encode records as JSON Lines. Many at once are much faster than each alone."""
    lines = _ENCODER.encode_lines(records)
    if b"E-" in lines or b"E+" in lines:
        plain = msgspec.to_builtins(records, builtin_types=(Decimal,))
        lines = _ENCODER.encode_lines(_without_exponents(plain))
    if any(byte in lines for byte in _BYTES_OF_CONTROLS):
        lines = _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", lines.decode()).encode()
    return lines


def _without_exponents(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_exponents(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_exponents(item) for item in value]
    return f"{value:f}" if isinstance(value, Decimal) else value
