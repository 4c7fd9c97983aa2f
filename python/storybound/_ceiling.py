"""Ceilings from forests."""

from __future__ import annotations

from collections.abc import Iterable

from . import _core, _sources
from ._numbers import Number, Numeric, listed, narrow_seed, optional_count, text
from ._results import Certificate, Exploration, Row
from ._sources import Path
from ._views import Key


class Ceiling(Exploration):
    """The lowest ceiling found, beside the best guarantee that is known."""

    rounds = Key[int]()
    """How many rounds the search played."""
    spread = Key[Number | None]()
    """The greatest value allowed, if the values are bounded."""
    strategy = Key[list[Row]]()
    """The best algorithm's starts, each with its ``forest``, ``node``, ``length`` and
    the solver's float for its ``probability``.
    """


def ceiling(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    against: str = "opt",
    spread: Numeric | None = None,
    seconds: float | None = None,
    rounds: int | None = None,
    seed: int = 0,
    start: Path | Certificate | Ceiling | None = None,
    certificate: Path | None = None,
    across_beta: bool = False,
    across_spread: bool = False,
    tree: bool = False,
) -> Ceiling:
    """Finds forests by LP, and has the checker prove their ceiling.

    With a ``spread``, every value is from 1 to that. Without ``seconds`` or ``rounds``
    the work is counted, so every run gives the same forests; with both, it ends at the
    first. It goes on from ``start`` if there is one. The result is saved to the path
    ``certificate``, even after an interrupt. It draws its forests, or with
    ``across_beta`` all that is known for these lengths against β, or with
    ``across_spread`` the bounds against the spread. ``tree`` prints all the forests.

    >>> result = sb.ceiling([3, 4], 0.9, rounds=0)
    >>> result.guarantee < result.ceiling < result.tight
    True
    >>> sb.verify(result.certificate).proved == result.ceiling
    True
    """
    source = start.certificate if isinstance(start, Ceiling) else start
    given = {
        "against": against,
        "spread": None if spread is None else text(spread),
        "seconds": None if seconds is None else float(seconds),
        "rounds": optional_count(rounds, "`rounds`"),
        "seed": narrow_seed(seed),
        "start": None if source is None else _sources.document(source),
        "save_to": certificate,
        "across_beta": bool(across_beta),
        "across_spread": bool(across_spread),
        "tree": bool(tree),
    }
    return Ceiling(_core.ceiling(listed(lengths), text(beta), given))
