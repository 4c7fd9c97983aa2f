"""``variant``: the best ratio under other rules."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any, cast

from . import _core
from ._numbers import Numeric, count, listed, optional_count, text
from ._results import Certificate, Row
from ._rules import Bridge, Rules
from ._sources import Path
from ._views import Key, Result

Numbers = Numeric | Iterable[Numeric]


class Variant(Result):
    """The best ratios on all instances up to a size. A ratio is the algorithm's amount
    over the optimum's, so it is at least 1 for costs.
    """

    bound = Key[Fraction]()
    """No randomized online algorithm does better, at any size."""
    attained = Key[Fraction]()
    """One strategy is proved to do at least this well on all these instances."""
    deterministic = Key[Fraction]()
    """The best ratio of a deterministic algorithm on them."""
    instances = Key[int]()
    """How many instances were covered."""
    by_horizon = Key[list[Row]]()
    """The same four at each ``horizon``, ready for ``pandas.DataFrame``."""
    adversary = Key[list[Row]]()
    """Each instance's ``weight`` and ``requests``, and the best algorithm's ``moves``
    on it.
    """

    @property
    def certificate(self) -> Certificate:
        """The variant file that proves ``bound``."""
        return Certificate(self._answer.certificate() or "")


def variant(
    rules: Rules | Numbers | None = None,
    beta: Numeric | None = None,
    *,
    lengths: Numbers | None = None,
    values: Numbers | None = None,
    horizon: int | None = None,
    jobs: int | None = None,
    arrivals: int | None = None,
    slots: int | None = None,
    lookahead: int | None = None,
    cut: bool = False,
    patience: int | None = None,
    survival: Numbers | None = None,
    certificate: Path | None = None,
) -> Variant:
    """Solves the game of an online problem on all its instances up to a size.

    Give ``rules`` of one's own; see ``Rules``. Or give story scheduling's ``lengths``,
    which may stand first, ``beta``, ``values`` and ``horizon``. There are then at most
    ``jobs`` jobs, and at most ``arrivals`` at a step, by default 1. The other keywords
    each change a rule: ``slots`` jobs run at once, arrivals are known ``lookahead``
    steps ahead, a running job may be ``cut``, a job must start within ``patience``
    steps, and ``survival`` has the viewer's probabilities for steps 1, 2, ….

    The certificate is saved to the path ``certificate``, even after an interrupt.

    >>> sb.variant([1, 3], "1/2", values=[1, 10], horizon=4, slots=2).bound
    Fraction(42, 47)
    """
    counts = {
        "jobs": jobs,
        "arrivals": arrivals,
        "slots": slots,
        "lookahead": lookahead,
        "patience": patience,
    }
    flags = [beta, lengths, values, horizon, survival, cut or None, *counts.values()]
    if rules is not None and all(flag is None for flag in flags):
        return Variant(_core.variant_of_rules(Bridge(cast(Rules, rules)), certificate))
    if hasattr(rules, "moves"):
        raise ValueError("rules of one's own take no keyword but certificate")
    if (
        (rules is None) == (lengths is None)
        or None in (beta, horizon)
        or values is None
    ):
        raise ValueError("give rules, or else lengths, beta, values and horizon")
    if isinstance(survival, Mapping | Set):
        raise ValueError("`survival`: give a list, in the order of the steps")
    given: dict[str, Any] = {
        "lengths": listed(cast(Numbers, rules) if lengths is None else lengths),
        "beta": text(beta),
        "values": listed(values),
        "horizon": count(cast(int, horizon), "`horizon`"),
        "cut": bool(cut),
        "survival": None if survival is None else listed(survival) or None,
    }
    for name, number in counts.items():
        given[name] = optional_count(number, f"`{name}`")
    return Variant(_core.variant_of_stories(given, certificate))
