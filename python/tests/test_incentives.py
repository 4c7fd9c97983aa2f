"""Payments and lies, for built-in algorithms and one's own."""

import pickle
import warnings
from fractions import Fraction

import pytest

import storybound as sb

JOBS = [(0, 3, 1), (1, 3, 10), (1, 1, 5)]


def by_value(turn: sb.Turn) -> sb.KnownJob:
    return max(turn.pending, key=lambda job: job.value)


def worst_first(turn: sb.Turn) -> sb.KnownJob:
    return turn.pending[-1]


def by_total(turn: sb.Turn) -> sb.KnownJob:
    return max(turn.pending, key=lambda job: job.value * job.length)


def test_a_greedy_of_one_s_own_pays_as_greedy_does() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = sb.run(JOBS, "1/2", ["greedy", by_value], payments=True)
    built_in, own = result.algorithms.values()
    assert own.payments == built_in.payments
    assert own.payments is not None
    assert own.payments[1] == {"time": Fraction(7, 32), "payment": Fraction(35, 64)}
    assert (own.revenue, own.monotone) == (Fraction(35, 64), True)
    assert sb.run(JOBS, "1/2", "greedy").algorithms["greedy"].payments is None


def test_an_algorithm_that_is_not_monotone_gets_a_warning() -> None:
    with pytest.warns(UserWarning, match="do not make it truthful"):
        result = sb.run(JOBS, "1/2", worst_first, payments=True)
    assert result.algorithms["worst_first"].monotone is False


def test_a_witness_replays() -> None:
    found = pickle.loads(pickle.dumps(sb.search("eager", 2, "1/2", jobs=2, lies=True)))
    assert [lie for lie, witness in found.lies.items() if witness] == ["cut"]
    cut = found.lies["cut"]
    assert cut is not None
    value = cut.instance[cut.liar].value
    for jobs, payoff in [(cut.instance, cut.honest), (cut.reported, cut.lying)]:
        result = sb.run(jobs, "1/2", "eager", k=2, payments=True)
        bill = (result.algorithms["eager"].payments or [])[cut.liar]
        assert value * bill["time"] - bill["payment"] == payoff["utility"]
    assert cut.honest["utility"] < cut.lying["utility"]
    assert "<svg" in found.svg()


def test_lies_under_algorithms_of_one_s_own() -> None:
    honest = sb.search(by_value, 2, "1/2", jobs=3, horizon=3, lies=True)
    assert not any(honest.lies.values())
    assert honest.data["instances"] == 6 + 6**2 + 6**3
    assert (honest.ratio, honest.ruled_out) == (Fraction(1, 2), [])
    assert "up to this size" in honest._repr_html_()
    assert sb.search(worst_first, 2, "1/2", jobs=2, lies=True).lies["value"]


def test_bad_input_is_refused() -> None:
    with pytest.raises(ValueError, match="by_total: it reads values"):
        sb.run(JOBS, "1/2", by_total, payments=True)
    with pytest.raises(ValueError, match="by_total: it reads values"):
        sb.search(by_total, 3, "1/2", lies=True)
    with pytest.raises(ValueError, match="always exhaustive"):
        sb.search("eager", 3, "1/2", method="local", lies=True)
    with pytest.raises(sb.LimitError, match="lower one"):
        sb.search("eager", 3, "1/2", jobs=12, lies=True)
