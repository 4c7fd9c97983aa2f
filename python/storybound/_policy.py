"""The best policy for known traffic."""

from __future__ import annotations

from os import PathLike
from typing import Any

from . import _core
from ._numbers import Number, Numeric, narrow_seed, optional_count
from ._results import Row
from ._traffic import DEFAULT_VALUES, Columns, Numbers, optional_text, traffic
from ._views import Key, Result


class Policy(Result):
    """The best online policy beside greedy. Its plot is the price of a guarantee."""

    estimate = Key[bool]()
    """False for a list of values, whose rewards are enclosures and not floats."""
    gain = Key[Row]()
    """What the best policy earns beyond greedy: the share ``value``, with an
    interval from ``low`` to ``high``.
    """
    decision = Key[str]()
    """What to run: ``greedy``, ``informed`` or ``mixture``."""
    reserves = Key[list[Row]]()
    """For each ``length``, the ``value`` at each step below which none is started."""
    ranks = Key[list[Row]]()
    """The whole rule: each ``index``, with the ``values`` that have it, by length."""
    traffic = Key[Row]()
    """``beta`` and ``load``; for a log also ``sessions``, ``ads`` and ``step``."""
    mixture = Key[Row | None]()
    """With ``robustness``: its proved ``guarantee``, its estimated ``share`` of
    ``opt``, its ``parts``, and the ``frontier`` of all such mixtures.
    """

    # A pickled result has neither.
    _player: _core.Player | None = None
    _question: tuple[str, dict[str, Any]] | None = None

    def _reward(self, key: str) -> Number | float:
        reward: Number = self.data[key]
        return float(reward) if self.estimate else reward

    @property
    def best(self) -> Number | float:
        """The expected reward of the best online policy."""
        return self._reward("best")

    @property
    def greedy(self) -> Number | float:
        """That of greedy."""
        return self._reward("greedy")

    @property
    def preemptive(self) -> Number | float:
        """That of ``opt*``."""
        return self._reward("preemptive")

    @property
    def algorithm(self) -> _core.Player:
        """The mixture if there is one, and otherwise the best policy. It goes into
        ``run``, ``search`` and ``simulate`` as it is.
        """
        if self._player is None:
            raise ValueError("a pickled policy has no algorithm; call policy again")
        return self._player

    def _drawable(self) -> Result:
        """The plot needs a simulation, which waits until it is wanted."""
        if self.mixture is not None or self._question is None:
            return self
        beta, given = self._question
        answer, _ = _core.policy(beta, given | {"robustness": "0"})
        return Result(answer)

    def svg(self) -> str:
        """The plot, as an SVG document."""
        return Result.svg(self._drawable())

    def plot(self, path: str | PathLike[str]) -> None:
        """Writes the plot to an ``.svg``, ``.pdf`` or ``.png`` file."""
        Result.plot(self._drawable(), path)

    def _repr_html_(self) -> str:
        # A plain result draws only what has been worked out already.
        return Result(self._answer)._repr_html_()  # type: ignore[arg-type]


def policy(
    k: Numeric | None = None,
    beta: Numeric | None = None,
    load: Numeric | None = None,
    *,
    lengths: Numbers | None = None,
    values: Numbers = DEFAULT_VALUES,
    log: Any = None,
    step: Numeric | None = None,
    column: Columns = (),
    robustness: Numeric | None = None,
    runs: int | None = None,
    seed: int = 0,
) -> Policy:
    """Finds the best online policy for the traffic of ``simulate``, or for that of a
    ``log``, and says whether it is worth running in place of greedy.

    ``log`` is a path or a pandas DataFrame, with a row for each ad that was offered.
    ``column`` names the columns that are not found by themselves, as in
    ``{"price": "net"}``. ``step`` is in seconds, and ``beta`` overrides the fit. With
    ``robustness``, the result also has the best mixture that keeps that ratio on every
    instance; its parts are compared on ``runs`` instances.

    >>> found = sb.policy(5, 0.9, 2, values=[1, 1, 1, 50])
    >>> found.decision, found.best > found.greedy
    ('informed', True)
    >>> sb.run([(0, 5, 1)], 0.9, found.algorithm).rows[0]["ratio"]  # Below its reserve.
    Fraction(0, 1)
    """
    exact_beta, law = traffic(k, beta, load, lengths, values, log, step, column)
    given = {
        "traffic": law,
        "robustness": optional_text(robustness),
        "runs": optional_count(runs, "`runs`"),
        "seed": narrow_seed(seed),
    }
    answer, player = _core.policy(exact_beta, given)
    result = Policy(answer)
    result._player, result._question = player, (exact_beta, given)
    return result
