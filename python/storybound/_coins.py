"""Turning the probabilities that a user's algorithm gives into exact ones."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real

from ._core import Coin
from ._numbers import Numeric, text

_EXACT = (str, Rational, Decimal)
# Fractions up to this denominator lie 1e-10 apart, so few floats hit one by accident.
_SIMPLE_DENOMINATOR = 10**5
# About the gap between neighbouring floats at 1.
_FLOAT_ERROR = 2e-16
# How far from 1 a sum of floats may be. It allows for 32-bit floats.
_SUM_ERROR = 1e-6
# Fractions are slow, and an algorithm tosses the same few coins again and again.
_KEPT_COINS = 1024


@lru_cache(_KEPT_COINS)
def fair_coin(sides: int) -> Coin:
    return Coin([f"1/{sides}"] * sides)


def weighted_coin(probabilities: Sequence[Numeric]) -> Coin:
    return _weighted_coin(*map(_hashable, probabilities))


def coin_with_odds(odds: Numeric) -> Coin:
    """Its first side has this probability."""
    return _coin_with_odds(_hashable(odds))


def _hashable(number: Numeric) -> Numeric:
    """An exact number or a float. A narrow float means its shortest decimal."""
    if type(number) is float or isinstance(number, _EXACT):
        return number
    return float(text(number) if isinstance(number, Real) else number)


@lru_cache(_KEPT_COINS, typed=True)
def _coin_with_odds(odds: Numeric) -> Coin:
    exact = _exact(odds)
    return _weighted_coin(exact, 1 - exact)


@lru_cache(_KEPT_COINS, typed=True)
def _weighted_coin(*probabilities: Numeric) -> Coin:
    exact = [_exact(number) for number in probabilities]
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
    return Coin([text(probability) for probability in exact])


def _exact(number: Numeric) -> Fraction:
    """The float that is nearest to a simple fraction, such as 1/3, means that one."""
    if not isinstance(number, float):
        return Fraction(number)
    simple = Fraction(number).limit_denominator(_SIMPLE_DENOMINATOR)
    if abs(simple - Fraction(number)) < _FLOAT_ERROR:
        return simple
    return Fraction(repr(number))
