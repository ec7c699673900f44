"""Reads the fields of one line of a log, each as its type, or names the one that is wrong."""

import math
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from tacitsar_ros.settings.errors import InvalidInput
from tacitsar_ros.settings.values import shown

Plain = dict[str, Any]  # as JSON has it
Value = TypeVar("Value")
Reader = Callable[[Any], Value]
_REQUIRED: Any = object()


def _expect(holds: bool, what: str, value: object) -> None:
    if not holds:
        raise InvalidInput(f"expected {what}, but got {shown(value)}.")


def of_type(kind: type[Value], what: str) -> Reader[Value]:
    def read(value: Any) -> Value:
        _expect(type(value) is kind, what, value)
        return value  # type: ignore[no-any-return]

    return read


text, flag, whole = of_type(str, "a text"), of_type(bool, "true or false"), of_type(int, "a count")
mapping = of_type(dict, "an object")


def number(value: Any) -> float:
    _expect(
        type(value) in (int, float) and abs(value) < 1e300 and not math.isnan(value),
        "a number",
        value,
    )
    return float(value)


def one_of(words: Collection[str]) -> Reader[str]:
    def read(value: Any) -> str:
        _expect(isinstance(value, str) and value in words, f"one of {', '.join(words)}", value)
        return str(value)

    return read


def several(each: Reader[Value], *lengths: int) -> Reader[tuple[Value, ...]]:
    """A list; of one of those lengths, if any are given."""

    def read(value: Any) -> tuple[Value, ...]:
        what = f"a list of {' or '.join(map(str, lengths))}" if lengths else "a list"
        _expect(isinstance(value, list) and (not lengths or len(value) in lengths), what, value)
        return tuple(map(each, value))

    return read


def point(value: Any) -> tuple[float, float]:
    x, y = several(number, 2)(value)
    return x, y


def or_none(reader: Reader[Value]) -> Reader[Value | None]:
    return lambda value: None if value is None else reader(value)


def field(record: Plain, key: str, reader: Reader[Value], default: Value = _REQUIRED) -> Value:
    if key not in record:
        if default is _REQUIRED:
            raise InvalidInput(f"{key} is missing.")
        return default
    try:
        return reader(record[key])
    except InvalidInput as error:
        raise InvalidInput(f"{key}: {error}") from None
