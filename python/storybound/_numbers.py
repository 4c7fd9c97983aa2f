"""Numbers on their way to and from the core, which takes and gives them as text."""

import hashlib
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import chain, repeat
from numbers import Rational
from typing import Any, TypeAlias

from ._errors import LimitError

Numeric: TypeAlias = Fraction | Decimal | str | int | float

_LARGEST_COUNT = 2**64 - 1
# Weights become repeats in a list, which the result shows.
_MOST_REPEATS = 10_000
# About the gap between neighbouring floats at 1.
_FLOAT_ERROR = 2e-16
# As much of a bad value as the core shows in its own errors.
_SHOWN_CHARACTERS = 40
# The lowest that Python's limit on the digits of an int can be set to.
_WRITTEN_DIGITS = 640


@dataclass(frozen=True)
class Enclosure:
    """A number that was not computed exactly, and is proved to lie from ``lower`` to
    ``upper``.
    """

    lower: float
    upper: float
    approx: float

    def __float__(self) -> float:
        return self.approx

    def __format__(self, spec: str) -> str:
        return format(self.approx, spec) if spec else repr(self)

    def _side(self, other: "Fraction | float | Enclosure") -> int:
        lower, upper = (
            (other.lower, other.upper)
            if isinstance(other, Enclosure)
            else (other, other)
        )
        if self.lower <= upper and lower <= self.upper:
            raise ValueError(
                f"{self} is too close to {float(other)} to compare; use lower and upper"
            )
        return 1 if self.lower > upper else -1

    def __lt__(self, other: "Fraction | float | Enclosure") -> bool:
        return self._side(other) < 0

    def __gt__(self, other: "Fraction | float | Enclosure") -> bool:
        return self._side(other) > 0

    __le__, __ge__ = __lt__, __gt__


Number: TypeAlias = Fraction | Enclosure


def text(number: object) -> str:
    """The exact spelling. A float means its shortest decimal, so 0.9 is 9/10."""
    if isinstance(number, Rational) and not isinstance(number, bool):
        # Decimal, unlike int, writes any number of digits.
        above = Decimal(int(number.numerator))
        below = Decimal(int(number.denominator))
        return str(above) if below == 1 else f"{above}/{below}"
    return str(number)


def listed(numbers: Numeric | Iterable[Numeric]) -> str:
    """One number, several, or a list or range as the command line takes it."""
    if isinstance(numbers, str) or not isinstance(numbers, Iterable):
        return text(numbers)
    return ",".join(map(text, numbers))


def repeated(numbers: Numeric | Iterable[Numeric], parameter: str) -> str:
    """Like ``listed``, but a dict has weights, and each key is repeated by its own."""
    if not isinstance(numbers, Mapping):
        return listed(numbers)
    weights = [_weight(weight, parameter) for weight in numbers.values()]
    total = sum(weights)
    if not total:
        raise ValueError(f"{parameter}: no weight is positive; give one")
    length = math.lcm(*((weight / total).denominator for weight in weights))
    if length > _MOST_REPEATS:
        raise LimitError(
            f"{parameter}: the weights' shares need a denominator past the limit of "
            f"{_MOST_REPEATS}; round them, or give whole numbers with a smaller sum"
        )
    counts = (int(weight / total * length) for weight in weights)
    return listed(chain.from_iterable(map(repeat, numbers, counts)))


def _weight(number: Numeric, parameter: str) -> Fraction:
    """A float that is nearest to a simple fraction, such as 1/3, means that one."""
    weight = _small_fraction(number)
    if weight is None or weight < 0:
        shown = text(number)[:_SHOWN_CHARACTERS]
        raise ValueError(f"{parameter}: '{shown}' is no weight; give 0 or more")
    simple = weight.limit_denominator(_MOST_REPEATS)
    is_rounded = isinstance(number, float) and abs(simple - weight) < _FLOAT_ERROR
    return simple if is_rounded and simple else weight


def _small_fraction(number: object) -> Fraction | None:
    """None unless it is a number whose exponent a float could have."""
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    try:
        above, _, below = text(number).partition("/")
        # A float does not expand a vast exponent.
        if not math.isfinite(rough := float(above) / float(below or 1)):
            return None
        return Fraction(above) / Fraction(below or 1) if rough else Fraction(0)
    except (ValueError, ArithmeticError):
        return None


class _LongFraction(Fraction):
    """One with more digits than Python may be willing to write out."""

    __slots__ = ()

    def __str__(self) -> str:
        return text(self)

    def __repr__(self) -> str:
        return f"Fraction({text(self.numerator)}, {text(self.denominator)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.numerator, self.denominator)


def fraction(spelling: str) -> Fraction:
    above, _, below = spelling.partition("/")
    is_long = max(len(above), len(below)) > _WRITTEN_DIGITS
    kind = _LongFraction if is_long else Fraction
    return kind(int(Decimal(above)), int(Decimal(below or 1)))


def _whole(number: Numeric, parameter: str) -> int:
    exact = _small_fraction(number)
    if exact is None or exact < 0 or exact.denominator != 1:
        shown = text(number)[:_SHOWN_CHARACTERS]
        raise ValueError(f"{parameter}: '{shown}' is not a whole number, such as 3")
    return exact.numerator


def count(number: Numeric, parameter: str) -> int:
    """A whole number. One too large for the core saturates, so that the core names its
    limit.
    """
    return min(_whole(number, parameter), _LARGEST_COUNT)


def narrow_seed(number: Numeric) -> int:
    """One that is too wide for the core, such as NumPy's entropy, is hashed to fit."""
    seed = _whole(number, "`seed`")
    if seed <= _LARGEST_COUNT:
        return seed
    digest = hashlib.blake2b(text(seed).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little")


def optional_count(number: Numeric | None, parameter: str) -> int | None:
    return None if number is None else count(number, parameter)


def decoded(fields: Mapping[str, Any]) -> Any:
    """A JSON object, or the number that it stands for."""
    if fields.keys() == {"approx", "exact"}:
        return fraction(fields["exact"])
    if fields.keys() == {"approx", "exact", "lower", "upper"}:
        # JSON has no infinity, so an end beyond the floats comes as null.
        upper = float("inf") if fields["upper"] is None else fields["upper"]
        return Enclosure(fields["lower"], upper, fields["approx"])
    return fields
