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
    tests_equality = operation(0, 0)

    def apply(self: Value, other: Any) -> bool:
        if not isinstance(other, Value) or other._sign != self._sign:
            return bool(by_number(self, other))
        if other._play is not self._play:
            raise ValueError("the values of two plays have no order; keep none of them")
        order = self._play.compare(self._place, other._place, tests_equality)
        return operation(self._sign * order, 0)

    return apply


class Value(Fraction):
    """A job's value, which notices whether it is only compared or also read.

    Two values compare in the model's strict order, in which a tie goes to the earlier
    job, so the values of two jobs are never equal. Negating a value keeps it
    comparable. Anything else reads the number, as a ``Fraction``; so do hashing and
    printing. After that no search of the algorithm is exhaustive.
    """

    __slots__ = ("_number", "_place", "_play", "_sign")

    _play: Play
    _place: int
    _sign: int
    _number: Fraction | None

    def __new__(cls, *arguments: Any) -> Any:
        """What ``statistics`` and the like make of values is a plain fraction."""
        return Fraction(*arguments)

    @classmethod
    def _of(cls, play: Play, place: int, sign: int = 1) -> Value:
        value = object.__new__(cls)
        value._play, value._place, value._sign, value._number = play, place, sign, None
        return value

    def exact(self) -> Fraction:
        """The number itself."""
        if self._number is None:
            self._number = self._sign * fraction(self._play.value(self._place))
        return self._number

    # All that a ``Fraction`` does goes through these, and so reads the value.
    @property
    def numerator(self) -> int:
        return self.exact().numerator

    @property
    def denominator(self) -> int:
        return self.exact().denominator

    _numerator, _denominator = numerator, denominator

    def __neg__(self) -> Value:
        return Value._of(self._play, self._place, -self._sign)

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __array__(self, dtype: object = None, copy: object = None) -> Any:
        return sys.modules["numpy"].array(float(self), dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value):
            return other is not None and bool(self.exact() == other)
        if other._play is not self._play:
            return False
        if other._sign != self._sign:
            return self.exact() == other.exact()
        return self._play.compare(self._place, other._place, True) == 0

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.exact())

    def __copy__(self) -> Value:
        return self

    def __deepcopy__(self, memo: object) -> Value:
        return self

    def __repr__(self) -> str:
        try:
            return text(self.exact())
        except ValueError:
            # Its play has ended without reading it.
            return f"<the value of job {self._place}>"

    __str__ = __repr__
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)


# The inherited ones would leave it to a NumPy integer to make a float of the value.
for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    setattr(Value, f"__{_name}__", _arithmetic(getattr(operator, _name)))
    setattr(Value, f"__r{_name}__", _reflected(getattr(operator, _name)))
