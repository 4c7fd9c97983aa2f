"""A job's value, as a user's algorithm sees it."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from ._core import Play
from ._numbers import fraction, text

_Operation: TypeAlias = Callable[[Any, Any], Any]


def _arithmetic(operation: _Operation) -> Callable[[Value, Any], Any]:
    def apply(self: Value, other: Any) -> Any:
        number = other.exact() if isinstance(other, Value) else other
        return operation(self.exact(), number)

    return apply


def _reflected(operation: _Operation) -> Callable[[Value, Any], Any]:
    return _arithmetic(lambda ours, theirs: operation(theirs, ours))


def _comparison(operation: Callable[[Any, Any], bool]) -> Callable[[Value, Any], bool]:
    by_number = _arithmetic(operation)

    def apply(self: Value, other: Any) -> bool:
        if not isinstance(other, Value) or other._sign != self._sign:
            return bool(by_number(self, other))
        if other._play is not self._play:
            raise ValueError("the values of two plays have no order; keep none of them")
        order = self._play.compare(self._place, other._place)
        return operation(self._sign * order, 0)

    return apply


class Value:
    """A job's value, which notices whether it is only compared or also read.

    Two values compare in the model's strict order, in which a tie goes to the earlier
    job, so the values of two jobs are never equal. Negating a value keeps it
    comparable. Anything else reads the number, as a ``Fraction``; so do hashing and
    printing. After that no search of the algorithm is exhaustive.
    """

    __slots__ = ("_number", "_place", "_play", "_sign")

    def __init__(self, play: Play, place: int, sign: int = 1) -> None:
        self._play = play
        self._place = place
        self._sign = sign
        self._number: Fraction | None = None

    def exact(self) -> Fraction:
        """The number itself."""
        if self._number is None:
            self._number = self._sign * fraction(self._play.value(self._place))
        return self._number

    def __neg__(self) -> Value:
        return Value(self._play, self._place, -self._sign)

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
        if not isinstance(other, Value):
            return other is not None and bool(self.exact() == other)
        if other._play is not self._play:
            return False
        if other._sign != self._sign:
            return self.exact() == other.exact()
        return self._play.are_equal(self._place, other._place)

    def __hash__(self) -> int:
        return hash(self.exact())

    def __deepcopy__(self, memo: object) -> Value:
        return self

    def __repr__(self) -> str:
        try:
            return text(self.exact())
        except ValueError:
            # Its play has ended without reading it.
            return f"<the value of job {self._place}>"

    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __add__ = _arithmetic(operator.add)
    __sub__ = _arithmetic(operator.sub)
    __mul__ = _arithmetic(operator.mul)
    __truediv__ = _arithmetic(operator.truediv)
    __floordiv__ = _arithmetic(operator.floordiv)
    __mod__ = _arithmetic(operator.mod)
    __pow__ = _arithmetic(operator.pow)
    __radd__ = _reflected(operator.add)
    __rsub__ = _reflected(operator.sub)
    __rmul__ = _reflected(operator.mul)
    __rtruediv__ = _reflected(operator.truediv)
    __rfloordiv__ = _reflected(operator.floordiv)
    __rmod__ = _reflected(operator.mod)
    __rpow__ = _reflected(operator.pow)
