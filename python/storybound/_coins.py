"""Turning the probabilities that a user's algorithm gives into exact ones."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational

from ._numbers import Numeric, text

_EXACT = (str, Rational, Decimal)
# Fractions up to this denominator lie 1e-10 apart, so few floats hit one by accident.
_SIMPLE_DENOMINATOR = 10**5
# About the gap between neighbouring floats at 1.
_FLOAT_ERROR = 2e-16
# How far from 1 a sum of floats may be. It allows for 32-bit floats.
_SUM_ERROR = 1e-6


class NeedsCoin(BaseException):
    """Ends a turn, so that it can be played again for each side of a coin."""

    def __init__(self, probabilities: Sequence[Fraction]) -> None:
        self.probabilities = [text(probability) for probability in probabilities]


def exact_probability(number: Numeric) -> Fraction:
    if isinstance(number, _EXACT):
        return Fraction(number)
    return _meaning(float(number))


@lru_cache
def _meaning(number: float) -> Fraction:
    """The float that is nearest to a simple fraction, such as 1/3, means that one."""
    simple = Fraction(number).limit_denominator(_SIMPLE_DENOMINATOR)
    if abs(simple - Fraction(number)) < _FLOAT_ERROR:
        return simple
    return Fraction(repr(number))


def distribution(probabilities: Sequence[Numeric]) -> list[Fraction]:
    exact = [exact_probability(number) for number in probabilities]
    missing = 1 - sum(exact)
    has_floats = not all(isinstance(number, _EXACT) for number in probabilities)
    # Floats rarely sum to exactly 1, so the largest takes up their rounding.
    if missing and has_floats and abs(float(missing)) < _SUM_ERROR:
        exact[exact.index(max(exact))] += missing
        missing = 0
    if missing or min(exact) < 0:
        listed = ", ".join(map(str, probabilities))
        raise ValueError(
            f"the probabilities {listed} are negative or do not sum to 1; "
            "a dict keeps a job only once"
        )
    return exact
