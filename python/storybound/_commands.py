"""One function for each command."""

import os
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from itertools import repeat
from typing import Any, TypeAlias

from . import _core, _sources
from ._adapter import Adapter, Algorithm
from ._core import Player
from ._numbers import Numeric, count, listed, narrow_seed, optional_count, text
from ._results import (
    Bounds,
    Certificate,
    Conjecture,
    Design,
    Explored,
    Game,
    Run,
    Search,
    Verdict,
)
from ._rules import Bridge, Rules
from ._sources import Path

Contender: TypeAlias = Algorithm | Design | Certificate | Player | os.PathLike[str]


def _contender(algorithm: Contender, call: ExitStack) -> str | bytes | Adapter | Player:
    if isinstance(algorithm, Design):
        return _sources.document(algorithm.certificate)
    if isinstance(algorithm, Certificate | os.PathLike):
        return _sources.document(algorithm)
    return (
        algorithm if isinstance(algorithm, str | Player) else Adapter(algorithm, call)
    )


def contenders(
    given: Contender | Iterable[Contender], call: ExitStack
) -> list[str | bytes | Adapter | Player]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    return list(map(_contender, given, repeat(call)))


def game(
    k: Numeric | Path | Iterable[Iterable[Numeric]],
    beta: Numeric | None = None,
    *,
    method: str = "auto",
    solver: str | None = None,
    exact: bool = False,
    strategies: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    pairs: bool = False,
) -> Game:
    """Solves Theorem 4's game at ``k`` and ``beta``, and proves the answer.

    Without ``beta``, the first argument is a zero-sum game of one's own whose rows
    maximise: a list of rows, an array, a data frame, or the path of a CSV or ``.nfg``
    file.

    ``method`` is ``auto``, ``lp`` or ``structured``, and ``solver`` is ``microlp``,
    ``clarabel`` or, for one's own game, ``dense``. ``exact`` insists on fractions, and
    ``strategies`` lists the strategies even above k = 1000. For a file, ``header``,
    ``labels`` and ``pairs`` overrule what the reader would infer.

    >>> result = sb.game(3, "1/2")
    >>> result.value, result.agrees
    (Fraction(49, 76), True)
    >>> sb.game([[3, -1], [-2, 4]]).maximizer
    [Fraction(3, 5), Fraction(2, 5)]
    """
    if beta is not None:
        return Game(
            _core.theorem4_game(
                count(text(k), "`k`"), text(beta), method, solver, exact, strategies
            )
        )
    if not isinstance(k, os.PathLike | Iterable):
        raise ValueError("give both k and beta, or a matrix or its file")
    if method not in ("auto", "lp"):
        raise ValueError(
            f"`method`: {method} does not apply to a game of one's own; use lp"
        )
    source = _sources.matrix(k)
    if isinstance(source, list) and (header or labels or pairs):
        raise ValueError("`header`, `labels` and `pairs` apply to a file, not to rows")
    given = {
        "solver": solver,
        "exact": exact,
        "header": header,
        "labels": labels,
        "pairs": pairs,
    }
    return Game(_core.matrix_game(source, given))


def bounds(
    k: Numeric | Iterable[Numeric],
    beta: Numeric | Iterable[Numeric],
    *,
    spread: Numeric | None = None,
    curves: str | Iterable[str] | None = None,
    gap: bool = False,
    markers: bool = True,
) -> Bounds:
    """Every bound over a grid. Each axis is a number, several, or a range such as
    ``"0.1:0.9:0.1"``. With values from 1 to ``spread``, each row also has
    ``greedy_spread`` and ``ceiling_spread``.

    The plot has these ``curves``, named as the columns are; ``paper`` is the better of
    ``greedy`` and ``a2``. ``gap`` shades from that up to ``theorem4``, and ``markers``
    show what the LPs found.

    >>> for row in sb.bounds([2, 4], 0.5):
    ...     print(row["k"], round(row["greedy"], 5), round(row["tight"], 5))
    2 0.5 0.75
    4 0.125 0.46875
    """
    names = None if curves is None else listed(curves)
    given = {"curves": names, "gap": gap, "markers": markers}
    within = None if spread is None else text(spread)
    return Bounds(_core.bounds(listed(k), listed(beta), within, given))


def run(
    instance: Path | Mapping[str, Any] | Iterable[Any],
    beta: Numeric,
    algorithms: Contender | Iterable[Contender] = (),
    *,
    k: Numeric | None = None,
    lengths: Numeric | Iterable[Numeric] | None = None,
    seed: int | None = None,
    schedules: bool = False,
    payments: bool = False,
) -> Run:
    """Runs algorithms on an instance, and gives their exact expected rewards beside the
    optima.

    The instance is a path, a data frame, or a list of ``(arrival, length, value)``
    tuples or dicts. An algorithm is a built-in one's name or one's own, as in
    ``search``; by default every built-in one that applies runs. ``seed`` adds one
    sampled run of each randomized algorithm, and ``schedules`` keeps the schedules even
    above 1000 jobs. ``payments`` adds what each job pays if its value is a bid, for
    algorithms that only compare jobs.

    Greedy starts the long job, and so keeps the better one waiting:

    >>> result = sb.run([(0, 2, 1), (1, 1, 10)], "1/2", "greedy")
    >>> result.opt, result.algorithms["greedy"].reward
    (Fraction(43, 8), Fraction(4, 1))

    The better of two jobs pays for the delay that it causes the other:

    >>> result = sb.run([(0, 1, 5), (0, 1, 3)], "1/2", "greedy", payments=True)
    >>> result.algorithms["greedy"].payments[0]
    {'time': Fraction(1, 1), 'payment': Fraction(3, 2)}
    """
    given = {
        "k": optional_count(k, "`k`"),
        "lengths": None if lengths is None else listed(lengths),
        "seed": None if seed is None else narrow_seed(seed),
        "schedules": schedules,
        "payments": bool(payments),
    }
    with ExitStack() as call:
        chosen = contenders(algorithms, call)
        return Run(_core.run(_sources.instance(instance), chosen, text(beta), given))


def search(
    algorithm: Contender,
    k: Numeric | None = None,
    beta: Numeric | None = None,
    *,
    lengths: Numeric | Iterable[Numeric] | None = None,
    method: str = "exhaustive",
    against: Contender = "opt",
    spread: Numeric | None = None,
    jobs: int | None = None,
    horizon: int | None = None,
    shard: str | None = None,
    seed: int = 0,
    seconds: float | None = None,
    climbs: int | None = None,
    lies: bool = False,
) -> Search:
    """Finds the instance that hurts an algorithm most, with lengths 1 and ``k`` or with
    ``lengths``.

    The algorithm is a built-in one's name, a design or its file, a function of a
    ``Turn``, or a class with such a method called ``decide``. It returns a pending job
    to start, None to idle for a step, or a dict from those to probabilities. A class
    keeps its memory in its attributes, and each play gets a fresh object. The result's
    ``assumptions`` say what was assumed of it, and how that was checked.

    ``method`` is ``exhaustive`` (at most ``jobs`` jobs arriving before ``horizon``),
    ``local`` (steered by ``seed``, ``seconds`` and ``climbs``) or ``escalate``. An
    algorithm that reads values gets a local search in place of an exhaustive one, and
    the result says so. ``against`` is ``opt``, ``preemptive`` or another algorithm.
    With a ``spread``, values are from 1 to that.

    With ``lies``, it also searches for a false bid, arrival or length that pays under
    Myerson's payments.

    >>> def best_first(turn):
    ...     return turn.pending[0]
    >>> worst = sb.search(best_first, 3, "1/2", jobs=2, horizon=3)
    >>> worst.ratio, worst.exhaustive
    (Fraction(1, 4), True)
    >>> [job.arrival for job in worst.witness]
    [0, 1]
    >>> cut = sb.search("eager", 2, "1/2", jobs=2, lies=True).lies["cut"]
    >>> cut.honest["useful_time"], cut.lying["useful_time"]
    (Fraction(9, 32), Fraction(5, 8))
    """
    if beta is None or (k is None) == (lengths is None):
        raise ValueError("give beta, and either k or lengths")
    given = {
        "k": optional_count(k, "`k`"),
        "lengths": "" if lengths is None else listed(lengths),
        "method": method,
        "spread": None if spread is None else text(spread),
        "jobs": optional_count(jobs, "`jobs`"),
        "horizon": optional_count(horizon, "`horizon`"),
        "shard": None if shard is None else str(shard),
        "seed": narrow_seed(seed),
        "seconds": None if seconds is None else float(seconds),
        "climbs": optional_count(climbs, "`climbs`"),
        "lies": bool(lies),
    }
    with ExitStack() as call:
        ours, theirs = contenders([algorithm, against], call)
        return Search(_core.search(ours, theirs, text(beta), given))


def conjecture(
    k: Numeric,
    beta: Numeric,
    *,
    releases: int | None = None,
    max_gap: int | None = None,
) -> Conjecture:
    """Checks both sides of c(k): the guarantee of ``phase``, and the ceiling. It also
    climbs down the ladder from Theorem 4 to c(k), or to the rung with this many
    ``releases``.

    >>> result = sb.conjecture(3, "1/2")
    >>> result.guarantee, result.ceiling, result.settled
    (Fraction(7, 12), Fraction(7, 12), True)
    >>> result.rungs[0]["ceiling"]  # Theorem 4
    Fraction(49, 76)
    """
    last, gap = (
        optional_count(releases, "`releases`"),
        optional_count(max_gap, "`max_gap`"),
    )
    return Conjecture(_core.conjecture(count(k, "`k`"), text(beta), last, gap))


class _Counted(int):
    """The default of ``seconds``. It equals 30, which programs may rely on."""

    def __repr__(self) -> str:
        return "<counted work>"


_COUNTED = _Counted(30)


def explore(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    against: str = "opt",
    family: Path | Certificate | Mapping[str, Any] | Iterable[Any] | None = None,
    seconds: float = _COUNTED,
    seed: int = 0,
    start: Path | Certificate | None = None,
    certificate: Path | None = None,
    afresh: bool = False,
    evidence: Path | None = None,
    tree: bool = False,
) -> Explored:
    """The best competitive ratio for any set of lengths, as ``best``.

    It takes all that has a closed form, and all that is stored unless ``afresh``. On a
    side that is open it does the work of ``design`` or ``ceiling``, or searches for
    ``seconds``. The best ceiling's certificate is saved to the path ``evidence``, and
    ``tree`` prints it. The best list of instances goes on from ``start``, and is saved
    to the path ``certificate``. With a ``family`` it solves the game on those instances
    and does not search; an instance may be a list of ``(arrival, length, value, tier)``
    tuples.

    >>> best = sb.explore([2, 3], "1/2", against="preemptive").best
    >>> best.ceiling, best.settled, best.algorithm
    (Fraction(21, 38), True, 'spare')
    >>> long, dominant = (0, 2, 1, 0), (1, 1, 1, 1)
    >>> sb.explore([1, 2], "1/2", family=[[long], [long, dominant]]).ceiling
    Fraction(3, 4)
    """
    given = {
        "against": against,
        "family": None if family is None else _sources.family(family),
        "seconds": None if seconds is _COUNTED else float(seconds),
        "seed": narrow_seed(seed),
        "start": None if start is None else _sources.document(start),
        "evidence": evidence,
        "tree": bool(tree),
        "afresh": bool(afresh),
        "save_to": certificate,
    }
    return Explored(_core.explore(listed(lengths), text(beta), given))


def design(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    modes: int | None = None,
    max_lag: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    start: Path | Certificate | Design | None = None,
    guarantee: Path | None = None,
    tree: bool = False,
) -> Design:
    """Designs an algorithm by LP, and has the checker prove its guarantee.

    It has at most ``modes`` modes, and no lag above ``max_lag``. Without ``seconds``
    the work is counted, so every run gives the same algorithm. It goes on from
    ``start`` if there is one. The result is saved to the path ``guarantee``, even
    after an interrupt. With ``tree``, it also prints as its modes and its rule.

    >>> designed = sb.design([2, 3], "1/2", modes=1)
    >>> designed.guarantee
    Fraction(21, 40)
    >>> worst = sb.search(designed, beta="1/2", lengths=[2, 3], jobs=3, horizon=3)
    >>> worst.ratio >= designed.guarantee
    True
    """
    if isinstance(start, Design):
        start = start.certificate
    given = {
        "modes": optional_count(modes, "`modes`"),
        "max_lag": optional_count(max_lag, "`max_lag`"),
        "seconds": None if seconds is None else float(seconds),
        "seed": narrow_seed(seed),
        "start": None if start is None else _sources.document(start),
        "save_to": guarantee,
        "tree": tree,
    }
    return Design(_core.design(listed(lengths), text(beta), given))


def verify(
    certificate: Path | Certificate | Mapping[str, Any], *, rules: Rules | None = None
) -> Verdict:
    """Checks a certificate in exact arithmetic. A false one is not ``valid``; a
    malformed one raises. One that ``variant`` made from ``rules`` of one's own needs
    them again.

    >>> verdict = sb.verify(sb.game(3, "1/2").certificate)
    >>> verdict.valid, verdict.kind, verdict.proved
    (True, 'ceiling', Fraction(49, 76))
    """
    source = _sources.certificate(certificate)
    if rules is None:
        return Verdict(_core.verify(source))
    try:
        return Verdict(_core.verify_with_rules(source, Bridge(rules)))
    except ValueError as refusal:
        # A file of release 0.2.0 may list a set in another order.
        if "the rules do not allow" in str(refusal):
            with suppress(ValueError):
                bridge = Bridge(rules, has_first_names=True)
                return Verdict(_core.verify_with_rules(source, bridge))
        raise
