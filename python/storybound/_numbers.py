"""Numbers on their way to and from the core, which takes and gives them as text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias

Numeric: TypeAlias = Fraction | Decimal | str | int | float

_LARGEST_COUNT = 2**64 - 1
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


def count(number: Numeric, parameter: str) -> int:
    """A whole number. One too large for the core saturates, so that the core names its
    limit.
    """
    try:
        above, _, below = text(number).partition("/")
        # A float is enough here, and does not expand a vast exponent.
        value = number if isinstance(number, int) else float(above) / float(below or 1)
        if value >= 0 and value == int(value):
            return min(int(value), _LARGEST_COUNT)
    except (ValueError, ArithmeticError):
        pass
    shown = text(number)[:_SHOWN_CHARACTERS]
    raise ValueError(f"{parameter}: '{shown}' is not a whole number, such as 3")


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
