"""What a user's algorithm sees."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeVar

from ._numbers import Numeric, fraction, text

T = TypeVar("T")
_EXACT = (str, Rational, Decimal)


class NeedsValues(BaseException):
    """Ends a turn, so that it can be played again with the jobs' values known."""


class NeedsCoin(BaseException):
    """Ends a turn, so that it can be played again for each side of a coin."""

    def __init__(self, probabilities: Sequence[Fraction]) -> None:
        self.probabilities = [text(probability) for probability in probabilities]


@dataclass
class Knowledge:
    """The order of the jobs so far and perhaps their values, by place among the arrivals."""

    ranks: dict[int, int] = field(default_factory=dict)
    values: list[str] | None = None


def _arithmetic(operation: Callable[[Any, Any], Any], *, swapped: bool = False) -> Callable[[Value, Any], Any]:
    def apply(self: Value, other: Any) -> Any:
        operands = self.exact(), other.exact() if isinstance(other, Value) else other
        return operation(*(reversed(operands) if swapped else operands))

    return apply


def _comparison(operation: Callable[[Any, Any], bool]) -> Callable[[Value, Any], bool]:
    def apply(self: Value, other: Any) -> bool:
        if isinstance(other, Value) and other._sign == self._sign:
            return operation(self._standing(), other._standing())
        return bool(_arithmetic(operation)(self, other))

    return apply


class Value:
    """A job's value, which notices whether it is only compared or also read.

    Two values compare in the model's strict order, in which a tie goes to the earlier job, so the
    values of two jobs are never equal. Negating a value keeps it comparable. Anything else reads
    the number, as a ``Fraction``, and after that no search of the algorithm is exhaustive.
    """

    __slots__ = ("_knowledge", "_place", "_sign")

    def __init__(self, knowledge: Knowledge, place: int, sign: int = 1) -> None:
        self._knowledge, self._place, self._sign = knowledge, place, sign

    def exact(self) -> Fraction:
        """The number itself."""
        if self._knowledge.values is None:
            raise NeedsValues
        return self._sign * fraction(self._knowledge.values[self._place])

    def _standing(self) -> int:
        return -self._sign * self._knowledge.ranks[self._place]

    def __neg__(self) -> Value:
        return Value(self._knowledge, self._place, -self._sign)

    def __float__(self) -> float:
        return float(self.exact())

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __array__(self, dtype: object = None, copy: object = None) -> Any:
        return sys.modules["numpy"].array(float(self), dtype=dtype)

    def __int__(self) -> int:
        return int(self.exact())

    def __bool__(self) -> bool:
        return bool(self.exact())

    def __abs__(self) -> Fraction:
        return abs(self.exact())

    def __round__(self, digits: int | None = None) -> Fraction | int:
        return round(self.exact()) if digits is None else round(self.exact(), digits)

    def __eq__(self, other: object) -> bool:
        return other is not None and _comparison(operator.eq)(self, other)

    def __hash__(self) -> int:
        return hash((self._place, self._sign))

    def __deepcopy__(self, memo: object) -> Value:
        return self

    def __repr__(self) -> str:
        return f"<the value of job {self._place}>"

    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, swapped=True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, swapped=True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, swapped=True)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, swapped=True)
    __floordiv__, __rfloordiv__ = _arithmetic(operator.floordiv), _arithmetic(operator.floordiv, swapped=True)
    __mod__, __rmod__ = _arithmetic(operator.mod), _arithmetic(operator.mod, swapped=True)
    __pow__, __rpow__ = _arithmetic(operator.pow), _arithmetic(operator.pow, swapped=True)


@dataclass(frozen=True, slots=True)
class KnownJob:
    """A job that has arrived. It is the same object from turn to turn."""

    index: int
    """Its place in ``Turn.arrived``."""
    arrival: int
    length: int
    value: Value = field(compare=False)

    def __deepcopy__(self, memo: object) -> KnownJob:
        return self


def _probability(number: Numeric) -> Fraction:
    """A float that is the nearest to a simple fraction, such as ``1 / 3``, means that fraction."""
    if isinstance(number, _EXACT):
        return Fraction(number)
    simple = Fraction(float(number)).limit_denominator(10**5)
    return simple if abs(simple - Fraction(float(number))) < 2e-16 else Fraction(repr(float(number)))


def _distribution(probabilities: Sequence[Numeric]) -> list[Fraction]:
    exact = [_probability(number) for number in probabilities]
    missing = 1 - sum(exact)
    # Floats rarely sum to exactly 1, so the largest takes up their rounding.
    if abs(float(missing)) < 1e-6 and not all(isinstance(number, _EXACT) for number in probabilities):
        exact[exact.index(max(exact))] += missing
    if sum(exact) != 1 or min(exact) < 0:
        listed = ", ".join(map(str, probabilities))
        raise ValueError(f"the probabilities {listed} are negative or do not sum to 1; a dict keeps a job only once")
    return exact


class Turn:
    """One moment at which the machine is free and a job is pending."""

    __slots__ = ("_sides", "arrived", "pending", "time")

    def __init__(self, time: int, arrived: list[KnownJob], pending: list[KnownJob], sides: Sequence[int]) -> None:
        self.time = time
        """The current step."""
        self.arrived = arrived
        """Every job so far, started or not, earliest first."""
        self.pending = pending
        """The jobs that can start, best first."""
        self._sides = iter(sides)

    def choice(self, options: Sequence[T], probabilities: Sequence[Numeric] | None = None) -> T:
        """One of the options: each equally likely, or with probabilities that sum to 1."""
        if len(options) == 0 or (probabilities is not None and len(probabilities) != len(options)):
            raise ValueError("a choice needs at least one option, and one probability for each")
        side = next(self._sides, None)
        if side is not None:
            return options[side]
        equal = [Fraction(1, len(options))] * len(options)
        raise NeedsCoin(equal if probabilities is None else _distribution(probabilities))

    def chance(self, odds: Numeric) -> bool:
        """True with this probability."""
        exact = _probability(odds)
        return self.choice((True, False), (exact, 1 - exact))
