"""What plain plays catch, what a result says of them, and what a user is warned of."""

import functools
import itertools
import pickle
import random
import types
from fractions import Fraction

import idioms
import numpy as np
import plain
import pytest
from plain import BETA

import storybound as sb

HALF = Fraction(1, 2)
PAIR = [(0, 1, 2), (0, 1, 1)]
# With a coin for each, these have too many ways to play one by one.
SPACED = [(4 * place, 1, 1) for place in range(40)]


def search(algorithm, **options):
    return sb.search(algorithm, 3, HALF, jobs=3, horizon=4, **options)


def run(algorithm, jobs=PAIR):
    return sb.run(jobs, HALF, algorithm)


@pytest.mark.parametrize("play", [search, run])
def test_an_outside_coin_that_falls_once_in_a_hundred_is_caught(play):
    # Nothing shows that these are random, so only replays can catch them.
    draws = iter(np.random.default_rng(0).random(100_000))

    def in_each_turn(turn):
        return turn.pending[0 if next(draws) < 0.99 else -1]

    class OnceInAPlay:
        def __init__(self):
            self.place = 0 if next(draws) < 0.99 else -1

        def decide(self, turn):
            return turn.pending[self.place]

    for algorithm in (in_each_turn, OnceInAPlay):
        with pytest.raises(ValueError, match="does not repeat its moves"):
            play(algorithm)


def test_a_draw_from_a_named_generator_is_caught_however_rare():
    generator = np.random.default_rng(0)
    drawn_once = functools.cache(lambda time: np.random.random())
    for algorithm in (
        lambda turn: turn.pending[-int(drawn_once(turn.time) < 0.5)],
        lambda turn: turn.pending[-(random.random() < 1e-12)],
        lambda turn: turn.pending[-int(generator.random() < 1e-12)],
    ):
        with pytest.raises(ValueError, match="randomness of its own"):
            run(algorithm)


def test_a_hidden_counter_is_caught():
    calls = itertools.count()
    with pytest.raises(ValueError, match="outlives a play"):
        search(lambda turn: turn.pending[-(next(calls) > 300)])


def test_a_memory_that_outlives_a_play_gets_a_warning_wherever_it_is():
    array, module = np.zeros(9), types.ModuleType("settings")
    holder = types.SimpleNamespace()
    module.table = {}

    def in_an_array(turn):
        array[turn.time] = 1

    def in_a_module(turn):
        module.table[turn.time] = 1

    def in_an_object(turn):
        holder.time = turn.time

    for note, name in [
        (in_an_array, "array"),
        (in_a_module, "module.table"),
        (in_an_object, "holder"),
    ]:
        with pytest.warns(UserWarning, match=f"changes '{name}' outside itself"):
            run(lambda turn, note=note: note(turn) or turn.pending[0])


def test_a_container_among_the_defaults_is_fresh_in_each_play():
    def waits_a_step(turn, seen={}):  # noqa: B006
        job = turn.pending[0]
        return job if turn.time > seen.setdefault(job.index, turn.time) else None

    assert search(waits_a_step).ratio == Fraction(23, 240)
    assert waits_a_step.__defaults__ == ({},)


def test_a_class_goes_in_with_its_arguments():
    class Lags:
        def __init__(self, lag):
            self.lag = lag

        def decide(self, turn):
            return turn.pending[0] if turn.time >= self.lag else None

    assert run(functools.partial(Lags, 2)).algorithms["Lags"].ratio == Fraction(1, 4)


def test_jobs_and_values_of_two_plays_are_never_equal():
    jobs = []

    def keeps(turn):
        jobs.append(turn.pending[0])
        return turn.pending[0]

    with pytest.warns(UserWarning, match="changes 'jobs'"):
        run(keeps, [(0, 1, 1)])
    assert len(set(jobs)) == len(jobs) > 1
    assert jobs[0].value != jobs[1].value


def test_hashing_or_printing_a_value_reads_it():
    def in_a_set(turn):
        small = (job for job in turn.pending if job.value in {1, 2})
        return next(small, turn.pending[0])

    def by_its_text(turn):
        return min(turn.pending, key=lambda job: f"{job.value}")

    for algorithm in (in_a_set, by_its_text):
        assert run(algorithm, [(0, 1, 5), (0, 1, 1)]).rows[0]["reward"] == Fraction(
            7, 2
        )
        assert not search(algorithm, climbs=1).exhaustive


def test_a_value_that_is_read_under_a_bare_except_counts_as_read():
    def swallows(turn):
        try:
            return max(turn.pending, key=lambda job: job.value * job.length)
        except:  # noqa: E722
            return turn.pending[0]

    assert search(swallows, climbs=1).reads_values
    assert run(swallows, [(0, 1, 3), (0, 2, 2)]).rows[0]["reward"] == Fraction(15, 4)


class Miscopied:
    """Tosses a coin for each job, and a pickle of it forgets that it has waited."""

    has_waited = False

    def __getstate__(self):
        return {}

    def decide(self, turn):
        job = turn.pending[0]
        is_due = self.has_waited or turn.time > job.arrival + 1
        self.has_waited = not is_due and turn.chance(HALF)
        return None if self.has_waited else job


def test_shortcuts_that_disagree_give_way_to_plain_plays():
    result = sb.run(SPACED[:7], BETA, Miscopied)
    assert result.rows[0]["reward"] == plain.reward(Miscopied, SPACED[:7])
    assert not result.assumptions[0]["shortcuts"]


def test_a_search_begins_again_if_its_shortcuts_were_wrong():
    class Late(Miscopied):
        """Its first coin calls for shortcuts, which go wrong only with three jobs."""

        def decide(self, turn):
            if turn.time == 0 and len(turn.arrived) == 1:
                turn.choice(range(33))
            waits = len(turn.arrived) == 3 and not self.has_waited and turn.time < 9
            self.has_waited |= waits
            return None if waits else turn.pending[0]

    worst = sb.search(Late, 2, BETA, jobs=3, horizon=2)
    assert worst.ratio == min(plain.least_ratios(Late, [1, 2], 3, horizon=2))
    assert not worst.assumptions[0]["shortcuts"]


def test_coins_with_many_ways_are_merged_even_if_that_is_not_safe_by_construction():
    def waits(turn):
        job = turn.pending[np.argmax([job.length for job in turn.pending])]
        return None if job.arrival == turn.time and turn.chance(HALF) else job

    result = run(waits, SPACED)
    assert result.rows[0]["ratio"] == Fraction(3, 4)
    assert result.assumptions[0]["shortcuts"]


def test_a_result_says_what_it_assumed():
    result = search(idioms.shortest, against=idioms.with_numpy)
    ours, theirs = result.assumptions
    assert (ours["algorithm"], ours["shortcuts"]) == ("shortest", True)
    assert (theirs["algorithm"], theirs["shortcuts"]) == ("with_numpy", False)
    assert min(ours["plain_calls"], theirs["plain_calls"]) >= 2000
    assert f"Assumed of shortest: {ours['assumed']}" in str(result)
    assert pickle.loads(pickle.dumps(result)).assumptions == result.assumptions
    assert search("greedy").assumptions == []


def longest_of_the_best(turn):
    return max(turn.pending, key=lambda job: (job.value, job.length))


def test_a_tie_break_that_is_never_reached_gets_a_warning():
    with pytest.warns(UserWarning, match=r"changes a move, as on \[\(0, 1, 5\)"):
        run(longest_of_the_best, [(0, 1, 5), (0, 3, 5)])
    with pytest.warns(UserWarning, match="never equal"):
        search(longest_of_the_best)


@pytest.mark.filterwarnings("error")
def test_there_is_no_warning_where_ties_change_no_move():
    run(longest_of_the_best, [(0, 3, 5), (0, 1, 5)])
    run(longest_of_the_best, [(0, 1, 5), (0, 3, 4)])
    search(lambda turn: min(turn.pending, key=lambda job: (-job.value, job.arrival)))
    search(lambda turn: min(turn.pending, key=lambda job: job.value))


def test_a_turn_has_beta_and_the_lengths():
    def expects(lengths):
        def decide(turn):
            assert (turn.beta, turn.lengths) == (HALF, lengths)
            return turn.pending[0]

        return decide

    assert search(expects((1, 3))).exhaustive
    assert run(expects((1, 4)), [(0, 4, 1), (9, 1, 1)]).rows[0]["ratio"] == 1
    assert (
        sb.run(PAIR, HALF, expects((1, 2, 5)), k=5, lengths=[2]).rows[0]["ratio"] == 1
    )
    by_hand = sb.Turn(0, [], [], [1], beta=0.9, lengths=[3, 1])
    assert (by_hand.beta, by_hand.lengths) == (Fraction(9, 10), (1, 3))
    assert not by_hand.chance(HALF)


def test_a_turn_from_an_earlier_play_cannot_follow_opt():
    turns = []

    def keeps(turn):
        turns.append(turn)
        turns[0].preemptive()
        return turn.pending[0]

    with pytest.raises(ValueError, match="after its play has ended"):
        run(keeps)
    with pytest.raises(ValueError, match="after its play has ended"):
        turns[-1].preemptive()


def test_an_object_is_copied_for_each_play_and_says_so():
    class Outer:
        def __init__(self):
            self.inner = idioms.BoundToSelf()
            self.decide = lambda turn: self.inner.decide(turn)

    original = Outer()
    result = sb.run(SPACED[:2], BETA, original)
    assert result.rows[0]["reward"] == plain.reward(Outer, SPACED[:2])
    assert original.inner.waited == 0
    assert "copy" in result.assumptions[0]["assumed"]
