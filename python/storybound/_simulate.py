"""Algorithms on random traffic."""

from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any

from . import _core
from ._commands import Contender, contenders
from ._numbers import Numeric, count, narrow_seed
from ._results import Row
from ._traffic import DEFAULT_VALUES, Columns, optional_text, traffic
from ._views import Key, Result


class Simulation(Result):
    """Each algorithm's share of ``opt``. These are estimates, and no bounds."""

    rows = Key[list[Row]]()
    """Each ``algorithm`` at each ``load``: its ``share``, a 95% interval from ``low``
    to ``high``, and the ``worst`` ratio of one run; ready for ``pandas.DataFrame``.
    """
    caveats = Key[list[str]]()
    """Reasons to trust the intervals less."""


def simulate(
    k: Numeric | None = None,
    beta: Numeric | None = None,
    load: Numeric | Iterable[Numeric] | None = None,
    algorithms: Contender | Iterable[Contender] = (),
    *,
    lengths: Numeric | Iterable[Numeric] | None = None,
    values: Numeric | Iterable[Numeric] = DEFAULT_VALUES,
    runs: int = 1000,
    seed: int = 0,
    log: Any = None,
    step: Numeric | None = None,
    column: Columns = (),
    robustness: Numeric | None = None,
) -> Simulation:
    """Estimates what share of ``opt`` each algorithm earns on random traffic, with
    lengths 1 and ``k`` or with ``lengths``.

    ``load`` is the work that arrives in a step on average: a number, several, or a
    range such as ``"0.2:2:0.2"``. ``values`` are equally likely numbers,
    ``"lognormal:1"`` or ``"pareto:2.5"``. A repeat in ``values`` or ``lengths`` is a
    weight, and either may be a dict of weights. The algorithms are as in ``run``. All
    get the same ``runs`` instances, and each is followed in expectation, unless its
    coins have too many ways.

    ``"informed"`` is the best policy at each load. ``log``, ``step`` and ``column`` are
    as in ``policy``, and ``robustness`` adds its mixture to the algorithms.

    >>> greedy, eager = sb.simulate(5, 0.9, 0.5, ["greedy", "eager"], runs=200).rows
    >>> greedy["low"] > eager["high"]  # Greedy is ahead on average,
    True
    >>> greedy["guarantee"] < eager["guarantee"]  # but is sure of less.
    True
    """
    exact_beta, law = traffic(k, beta, load, lengths, values, log, step, column)
    given = {
        "traffic": law,
        "robustness": optional_text(robustness),
        "runs": count(runs, "`runs`"),
        "seed": narrow_seed(seed),
    }
    with ExitStack() as call:
        chosen = contenders(algorithms, call)
        return Simulation(_core.simulate(chosen, exact_beta, given))
