"""Write records as JSON: exact decimal strings, never floats or exponents."""

from decimal import Decimal
from typing import Any

import msgspec

from occadj.patterns import Pattern

_ENCODER = msgspec.json.Encoder()
# JSON allows these raw, but a terminal would obey them.
_CONTROLS = Pattern(r"[\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def encode(record: object) -> bytes:
    line = _ENCODER.encode(record)
    if b"E-" in line or b"E+" in line:
        line = _ENCODER.encode(_without_exponents(msgspec.to_builtins(record, builtin_types=(Decimal,))))
    if not line.isascii() or b"\x7f" in line:
        line = _CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", line.decode()).encode()
    return line


def _without_exponents(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_exponents(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_exponents(item) for item in value]
    return f"{value:f}" if isinstance(value, Decimal) else value
