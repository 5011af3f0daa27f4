"""Records as pandas and Polars frames. A column's type follows from its field, even where all are null."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from importlib import import_module
from typing import Any

from msgspec import inspect

from occadj.api import arguments as take
from occadj.errors import UsageError
from occadj.model import Record
from occadj.money import places_of

_POLARS_DIGITS = 38
_Fields = dict[str, inspect.Type]


def to_pandas(records: Record | Iterable[Record], *, exact: bool = False) -> Any:
    """Make a pandas DataFrame with a row for each record and a column for each field.

    Amounts are floats and dates are datetime64. A nested field holds lists and dicts.

    Args:
        records: What any function of occadj returned: one record, or any number of them.
        exact: Keep amounts as `Decimal`.
    """
    pandas = _library("pandas")
    columns = {}
    for name, kind, values in _columns(records):
        plain = values if exact else list(map(_with_floats, values))
        columns[name] = pandas.Series(plain, dtype=_pandas_type(kind, exact, has_nulls=None in values))
    return pandas.DataFrame(columns)


def to_polars(records: Record | Iterable[Record], *, exact: bool = False) -> Any:
    """Make a Polars DataFrame with a row for each record and a column for each field.

    Amounts are floats. A nested field is a list or a struct. One by ticker is a list of `ticker`, `value`.

    Args:
        records: What any function of occadj returned: one record, or any number of them.
        exact: Keep amounts as `Decimal`.
    """
    polars = _library("polars")
    columns = []
    for name, kind, values in _columns(records):
        amount = polars.Decimal(_POLARS_DIGITS, _places(name, values)) if exact else polars.Float64
        shaped = [_for_polars(each if exact else _with_floats(each), kind) for each in values]
        columns.append(polars.Series(name, shaped, dtype=_polars_type(polars, kind, amount)))
    return polars.DataFrame(columns)


def _library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise UsageError(f"to_{name} needs {name}, which is not installed. Run: pip install {name}") from None


def _columns(records: object) -> Iterator[tuple[str, inspect.Type, list[Any]]]:
    """Each field's name, type and values. Records of different classes give the fields of them all."""
    listed = take.several(records, "records")
    for each in listed:
        if not isinstance(each, Record):
            raise take.wrong_type("records", each, "a record of occadj, or one list of them")
    rows = [each.to_dict() for each in listed]
    classes = dict.fromkeys(map(type, listed))
    for name, kind in _fields(inspect.multi_type_info(classes)).items():
        yield name, kind, [row.get(name) for row in rows]


def _fields(classes: Iterable[inspect.Type]) -> _Fields:
    """The fields of some classes of record together, each with its type when it is not null."""
    fields: _Fields = {}
    for each in classes:
        if isinstance(each, inspect.StructType):
            if each.tag_field:
                fields.setdefault(each.tag_field, inspect.StrType())
            for field in each.fields:
                fields.setdefault(field.encode_name, _not_null(field.type))
    return fields


def _not_null(kind: inspect.Type) -> inspect.Type:
    if not isinstance(kind, inspect.UnionType):
        return kind
    others = tuple(each for each in kind.types if not isinstance(each, inspect.NoneType))
    return others[0] if len(others) == 1 else inspect.UnionType(others)


def _struct_fields(kind: inspect.Type) -> _Fields:
    """The fields of a record, or of a union of records. Empty for any other type."""
    return _fields(kind.types if isinstance(kind, inspect.UnionType) else [kind])


def _with_floats(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_floats, value))
    return float(value) if isinstance(value, Decimal) else value


def _pandas_type(kind: inspect.Type, exact: bool, has_nulls: bool) -> str | None:
    match kind:
        case inspect.DecimalType() if not exact:
            return "float64"
        case inspect.DateType():
            return "datetime64[s]"
        case inspect.BoolType():
            return "boolean" if has_nulls else "bool"
        case inspect.IntType():
            return "Int64" if has_nulls else "int64"
        case inspect.StrType() | inspect.LiteralType():
            return None  # Each release of pandas has its own default for text.
    return "object"


def _polars_type(polars: Any, kind: inspect.Type, amount: Any) -> Any:
    match kind:
        case inspect.DecimalType():
            return amount
        case inspect.DateType():
            return polars.Date
        case inspect.BoolType():
            return polars.Boolean
        case inspect.IntType():
            return polars.Int64
        case inspect.CollectionType():
            return polars.List(_polars_type(polars, _not_null(kind.item_type), amount))
        case inspect.DictType():
            value = _polars_type(polars, _not_null(kind.value_type), amount)
            return polars.List(polars.Struct({"ticker": polars.String, "value": value}))
    if fields := _struct_fields(kind):
        return polars.Struct({name: _polars_type(polars, each, amount) for name, each in fields.items()})
    return polars.String


def _for_polars(value: Any, kind: inspect.Type) -> Any:
    """A value in the shape of `_polars_type`."""
    if isinstance(value, list) and isinstance(kind, inspect.CollectionType):
        return [_for_polars(each, kind.item_type) for each in value]
    if not isinstance(value, dict):
        return value
    if isinstance(kind, inspect.DictType):
        return [{"ticker": ticker, "value": each} for ticker, each in value.items()]
    return {name: _for_polars(value.get(name), each) for name, each in _struct_fields(kind).items()}


def _places(name: str, values: list[Any]) -> int:
    """The decimal places that hold each amount of a column exactly."""
    amounts = list(_amounts(values))
    places = max(map(places_of, amounts), default=0)
    if any(each.adjusted() + 1 + places > _POLARS_DIGITS for each in amounts):
        raise UsageError(f"{name} needs more than the {_POLARS_DIGITS} digits of Polars. Leave out `exact`.")
    return places


def _amounts(value: object) -> Iterator[Decimal]:
    if isinstance(value, Decimal):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _amounts(each)
