"""Sweeps over a pool of processes."""

import multiprocessing
import pickle
from fractions import Fraction

import pytest

import storybound as sb

# Only a hang takes this long.
PATIENCE = 300


def shortest_first(turn):
    return min(turn.pending, key=lambda job: job.length)


def sweep(k):
    built_in = sb.search("greedy", k, 0.5, jobs=3, horizon=3)
    own = sb.search(shortest_first, k, 0.5, jobs=2, horizon=2)
    return built_in, own, sb.bounds(k, [0.2, 0.4]), sb.conjecture(k, 0.5)


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork")
def test_a_forked_child_computes_after_its_parent_has():
    here = sweep(2)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        there = pool.map_async(sweep, [2, 3]).get(PATIENCE)
    assert [str(result) for result in there[0]] == [str(result) for result in here]
    assert there[1][0].ratio == Fraction(1, 4)
    assert sb.verify(there[1][3].certificate).bound == Fraction(7, 12)


def test_results_survive_pickling_with_their_plots(tmp_path):
    for result in [*sweep(3), sb.game(3, 0.5), sb.design([2, 3], 0.5, modes=1)]:
        copy = pickle.loads(pickle.dumps(result))
        assert (type(copy), copy.data) == (type(result), result.data)
        assert copy._repr_html_() == result._repr_html_()
    copy.plot(tmp_path / "copy.pdf")
    result.plot(tmp_path / "own.pdf")
    assert (tmp_path / "copy.pdf").read_bytes() == (tmp_path / "own.pdf").read_bytes()
    assert copy.certificate == result.certificate
