"""The kinds of value that a setting can hold, and how each is read from what people type."""

import difflib
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from tacitsar_ros.settings.errors import InvalidInput

Interval = tuple[float, float]

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}


def shown(value: object) -> str:
    """Quote a value for a message, cut short if it is long."""
    text = "nothing" if value is None else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(word: object, known: Iterable[str]) -> str:
    """Name the known word that is nearest to a mistyped one."""
    nearest = difflib.get_close_matches(str(word), list(known), n=1, cutoff=0.0)
    return f"did you mean '{nearest[0]}'?" if nearest else "none is known."


def is_sequence(value: object) -> bool:
    """Tell lists, tuples and arrays from text, mappings and scalars."""
    return (
        hasattr(value, "__len__")
        and not isinstance(value, str | bytes | dict)
        and getattr(value, "ndim", 1) > 0
    )


def to_number(value: object, key: str) -> float:
    """Read a finite number, also from text with a decimal comma or an exponent.

    >>> to_number(" 1,5", "speed"), to_number("1e3", "samples")
    (1.5, 1000.0)
    """
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        if _THOUSANDS_OR_DECIMAL.fullmatch(text):
            raise InvalidInput(
                f"{key}: '{text}' could be {text.replace(',', '')} or {text.replace(',', '.')}; "
                "write one of those."
            )
        if _DECIMAL.fullmatch(text):
            value = float(text.replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InvalidInput(f"{key}: expected a number, such as 1.5, but got {shown(value)}.")
    number: Any = value
    if not -(10**300) < (number if isinstance(number, int) else float(number)) < 10**300:
        raise InvalidInput(f"{key}: expected a finite number, but got {shown(value)}.")
    return float(value)


def to_numbers(value: Any, key: str, count: int, form: str) -> tuple[float, ...]:
    """Read a list of exactly `count` numbers, whose `form` an error shows."""
    if not is_sequence(value) or len(value) != count:
        split = is_sequence(value) and len(value) > count
        hint = " Inside brackets, write decimals with a point." if split else ""
        raise InvalidInput(f"{key}: expected {form}, but got {shown(value)}.{hint}")
    return tuple(to_number(item, key) for item in value)


class Kind(Protocol):
    """Reads a value, or refuses it with the reason."""

    def read(self, value: Any, key: str) -> Any: ...

    def __str__(self) -> str: ...


@dataclass(frozen=True)
class Number:
    """A number between two limits, both allowed."""

    least: float
    most: float
    whole: bool = False

    def read(self, value: Any, key: str) -> float:
        number = to_number(value, key)
        if not self.least <= number <= self.most or (self.whole and not number.is_integer()):
            raise InvalidInput(f"{key}: must be {self}, but is {number:g}.")
        return int(number) if self.whole else number

    def __str__(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        return f"{kind} from {self.least:.12g} to {self.most:.12g}"


@dataclass(frozen=True)
class Range:
    """A number or [low, high]."""

    each: Number

    def read(self, value: Any, key: str) -> Interval:
        pair = value if is_sequence(value) else (value, value)
        low, high = to_numbers(pair, key, 2, "a number or [low, high]")
        if low > high:
            raise InvalidInput(f"{key}: low {low:g} is above high {high:g}; swap them.")
        return self.each.read(low, key), self.each.read(high, key)

    def __str__(self) -> str:
        return f"{self.each}, or [low, high]"


@dataclass(frozen=True)
class Choice:
    """One of a few words or whole numbers, in any letter case."""

    options: tuple[str | int, ...]

    def read(self, value: Any, key: str) -> str | int:
        word = str(value).strip().lower().removesuffix(".0")
        for option in self.options:
            if str(option) == word:
                return option
        raise InvalidInput(f"{key}: must be {self}, but is {shown(value)}.")

    def __str__(self) -> str:
        return "one of " + ", ".join(map(str, self.options))


@dataclass(frozen=True)
class Several:
    """One value or a list of them; repeats are dropped."""

    each: Kind
    most: int = 8
    least: int = 1

    def read(self, value: Any, key: str) -> tuple[Any, ...]:
        items = value if is_sequence(value) else [value]
        if not self.least <= len(items) <= self.most:
            raise InvalidInput(f"{key}: give {self.least} to {self.most} values, each {self.each}.")
        return tuple(dict.fromkeys(self.each.read(item, key) for item in items))

    def __str__(self) -> str:
        return f"{self.each}, or a list of them"


@dataclass(frozen=True)
class Flag:
    """True or false."""

    def read(self, value: Any, key: str) -> bool:
        word = str(value).strip().lower()
        if word not in _TRUTH:
            raise InvalidInput(f"{key}: must be {self}, but is {shown(value)}.")
        return _TRUTH[word]

    def __str__(self) -> str:
        return "true or false"


@dataclass(frozen=True)
class Text:
    """Any text, such as a name or a path."""

    def read(self, value: Any, key: str) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise InvalidInput(f"{key}: must be {self}, but is {shown(value)}.")
        return str(value).strip()

    def __str__(self) -> str:
        return "text"


@dataclass(frozen=True)
class Covariance:
    """Reads a variance, [xx, xy, yy] or two rows, as (xx, xy, yy)."""

    def read(self, value: Any, key: str) -> tuple[float, float, float]:
        if not is_sequence(value):
            value = value, 0, value
        elif len(value) == 2:
            (xx, xy), (yx, yy) = (to_numbers(row, key, 2, str(self)) for row in value)
            value = xx, (xy + yx) / 2, yy
        xx, xy, yy = to_numbers(value, key, 3, str(self))
        variance = Number(0, 1e8)
        if abs(xy) > (variance.read(xx, key) * variance.read(yy, key)) ** 0.5 * (1 + 1e-6):
            raise InvalidInput(f"{key}: {shown(value)} is no covariance, as xy² exceeds xx·yy.")
        return xx, xy, yy

    def __str__(self) -> str:
        return "a variance, or [xx, xy, yy]"
