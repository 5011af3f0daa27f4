"""Read saved JSON (the output of `parse`, corrected or not, backups, Alpaca's contracts); write backups."""

import codecs
import hashlib
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

import msgspec
from msgspec.structs import replace

from occadj import hints, jsonlines, limits
from occadj.copies import MemoCopy, identity
from occadj.errors import InputError, LimitError, excerpt
from occadj.feeds import alpaca
from occadj.memo.checks.status import recheck
from occadj.model import SCHEMA_VERSION, Memo
from occadj.money import within_limits
from occadj.snapshots import STORED_ROOT, Snapshot

_DECODER = msgspec.json.Decoder(float_hook=Decimal)
_MOST_ERRORS = 20
_MAY_BE_NEGATIVE = (".parts[", ".formula.")
_NEVER_ZERO = ("multiplier", "strike_divisor", "contract_multiplier")
_ROOT_FIELDS = ("symbol", "previous_symbol", "root")


def backup_record(copy: MemoCopy | Snapshot) -> dict[str, Any]:
    """Return the JSON object that backs up a memo or a terms snapshot.

    A memo's digest tells, on restoring, whether it was edited in the backup.
    """
    if isinstance(copy, Snapshot):
        return {"schema": SCHEMA_VERSION, **msgspec.json.decode(jsonlines.encode(copy)), "id": copy.id}
    fields: dict[str, Any] = msgspec.json.decode(jsonlines.encode(copy.memo))
    return {
        **fields,
        "id": identity(copy.memo),
        "origin": copy.origin,
        "text": copy.text,
        "digest": _digest(fields),
    }


def supplied_copy(memo: Memo) -> MemoCopy:
    """Validate and recheck a `Memo` that a program made or edited, as corrected JSON is."""
    result = _to_copy(msgspec.json.decode(jsonlines.encode(memo)), memo.source or memo.label)
    if isinstance(result, InputError):
        raise result
    return result


def read_saved(
    chunks: Iterable[bytes], encoding: str, name: str
) -> Iterator[MemoCopy | Snapshot | InputError]:
    """Yield the items in JSON Lines, in indented objects one after another, or in an array.

    A bad item is yielded as an error, and does not stop the rest.
    """
    errors = 0
    for line, document in _documents(_lines(chunks, encoding, name), name):
        try:
            value = _DECODER.decode(document)
        except (msgspec.DecodeError, RecursionError, ArithmeticError) as error:
            value = InputError(
                f"{name}, line {line}: not valid JSON ({error}). Give what {hints.PARSE} wrote."
            )
        for result in _items_in(value, name, f"{name}, line {line}"):
            yield result
            if isinstance(result, InputError):
                errors += 1
            if errors == _MOST_ERRORS:
                raise InputError(f"{name}: stopped after {errors} errors; the rest of it was not read.")


def _items_in(value: Any, name: str, place: str) -> Iterator[MemoCopy | Snapshot | InputError]:
    if isinstance(value, InputError):
        yield value
    elif (contracts := alpaca.contracts_in(value)) is not None:
        yield from alpaca.read_contracts(contracts, name)
    else:
        objects = value if isinstance(value, list) else [value]
        yield from (_to_item(fields, place) for fields in objects)


def _lines(chunks: Iterable[bytes], encoding: str, name: str) -> Iterator[str]:
    rest = ""
    for text in codecs.iterdecode(chunks, encoding, errors="replace"):
        *lines, rest = (rest + text).split("\n")
        yield from lines
        _refuse_if_large(len(rest), name)
    yield rest


def _documents(lines: Iterable[str], name: str) -> Iterator[tuple[int, str]]:
    """Yield each JSON document with its first line. It ends where an unindented line closes a bracket."""
    pending: list[str] = []
    size = number = 0
    for number, line in enumerate(lines, start=1):
        size += len(line) + 1
        _refuse_if_large(size, name)
        if pending or line.strip():
            pending.append(line)
        on_one_line = len(pending) == 1 and line.rstrip().endswith(("}", "]"))
        closes = on_one_line or line.startswith(("}", "]"))
        if closes and not line.rstrip().endswith(","):
            yield number - len(pending) + 1, "\n".join(pending)
            pending, size = [], 0
    if pending:
        yield number - len(pending) + 1, "\n".join(pending)


def _refuse_if_large(size: int, name: str) -> None:
    if size > limits.SAVED_MEMO_BYTES:
        raise LimitError(
            f"{name}: one JSON document is past the limit of "
            f"{limits.SAVED_MEMO_BYTES // limits.MEGABYTE} MB. "
            "Write one memo on each line."
        )


def _to_item(fields: Any, place: str) -> MemoCopy | Snapshot | InputError:
    if not isinstance(fields, dict) or not ("terms" in fields or fields.get("kind") == "statement"):
        return InputError(
            f"{place}: this JSON is not a memo. "
            f"Give what {hints.PARSE} or {hints.BACKUP} wrote, or Alpaca's option contracts."
        )
    if fields.get("schema", SCHEMA_VERSION) != SCHEMA_VERSION:
        return InputError(
            f"{place}: schema {excerpt(str(fields['schema']))} is not one that this occadj reads. "
            "Upgrade occadj."
        )
    return _to_copy(fields, place) if "terms" in fields else _to_snapshot(fields, place)


def _to_snapshot(fields: dict[str, Any], place: str) -> Snapshot | InputError:
    try:
        own = {name: value for name, value in fields.items() if name not in ("schema", "id")}
        snapshot = msgspec.convert(own, Snapshot)
        _validate(msgspec.to_builtins(snapshot, builtin_types=(Decimal,)), "$", "")
    except msgspec.ValidationError as error:
        return InputError(
            f"{place}: {error}. Correct that field, or enter the terms again with {hints.ADD_TERMS}."
        )
    last_seen = max(snapshot.day, snapshot.last_seen)
    between = tuple(day for day in snapshot.days if snapshot.day < day < last_seen)
    return replace(snapshot, last_seen=last_seen, seen_between=between)


def _to_copy(fields: dict[str, Any], place: str) -> MemoCopy | InputError:
    """Turn a JSON object into a memo. Unless its digest shows it unedited, it is the user's and rechecked."""
    _, origin, text, digest = (fields.pop(extra, None) for extra in ("id", "origin", "text", "digest"))
    try:
        memo = msgspec.convert(fields, Memo)
        _validate(msgspec.to_builtins(memo, builtin_types=(Decimal,)), "$", "")
    except msgspec.ValidationError as error:
        return InputError(f"{place}: {error}. Correct that field; {hints.SCHEMA} describes them all.")
    text = text if isinstance(text, str) else None
    if origin == "parsed" and digest == _digest(fields):
        return MemoCopy(memo, text)
    return MemoCopy(recheck(replace(memo, source=memo.source or place, evidence=())), text, "user")


def _validate(value: Any, path: str, field: str) -> None:
    """Check what the types alone cannot say: sizes, signs, and the shape of a root."""
    if isinstance(value, dict):
        for key, item in value.items():
            _validate(item, f"{path}.{key}", key)
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            _validate(item, f"{path}[{index}]", field)
    elif isinstance(value, Decimal | int):
        number = Decimal(value)
        if not _is_in_range(number, path, field):
            raise msgspec.ValidationError(f"{excerpt(str(value))} is out of range - at `{path}`")
    elif field in _ROOT_FIELDS and value is not None and not STORED_ROOT.fullmatch(value):
        raise msgspec.ValidationError(f"{excerpt(value)} is not an option root in capitals - at `{path}`")


def _is_in_range(number: Decimal, path: str, field: str) -> bool:
    if not within_limits(number):
        return False
    if number < 0:
        return any(step in path for step in _MAY_BE_NEGATIVE)
    return number != 0 or field not in _NEVER_ZERO


def _digest(fields: dict[str, Any]) -> str:
    return hashlib.sha256(msgspec.json.encode(fields, order="sorted")).hexdigest()[:16]
