"""What plain plays catch, what a result says of them, and what a user is warned of."""

import dataclasses
import decimal
import functools
import itertools
import math
import pickle
import random
import statistics
import types
import typing
from concurrent.futures import ThreadPoolExecutor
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


@pytest.mark.filterwarnings("error")
def test_a_global_that_only_a_whole_play_cleans_up_does_not_pass_in_silence():
    put_off = {}

    def waits_once(turn):
        job = turn.pending[0]
        if put_off.pop("one", False):
            return job
        put_off["one"] = True

    with pytest.raises((ValueError, UserWarning), match="attributes of a class"):
        search(waits_once)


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
    """Tosses a coin for each job. A set pops its members in turn, and its copies each
    pop the first.
    """

    def __init__(self):
        self.moods = {0, 1}

    def is_moody(self):
        mood = self.moods.pop()
        self.moods.add(mood)
        return mood

    def decide(self, turn):
        job = turn.pending[0]
        waits = job.arrival == turn.time and turn.chance(HALF)
        return None if waits and self.is_moody() else job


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
            waits = len(turn.arrived) == 3 and turn.time < 9 and self.is_moody()
            return None if waits else turn.pending[0]

    worst = sb.search(Late, 2, BETA, jobs=3, horizon=2)
    assert worst.ratio == min(plain.least_ratios(Late, [1, 2], 3, horizon=2))
    assert not worst.assumptions[0]["shortcuts"]


def test_coins_with_many_ways_are_merged_for_a_function_that_uses_numpy():
    def waits(turn):
        job = turn.pending[np.argmax([job.length for job in turn.pending])]
        return None if job.arrival == turn.time and turn.chance(HALF) else job

    result = run(waits, SPACED)
    assert result.rows[0]["ratio"] == Fraction(3, 4)
    assert result.assumptions[0]["shortcuts"]


def test_a_memory_in_a_closure_is_never_merged():
    class Closure:
        def __init__(self, coins):
            def has_a_coin():
                nonlocal coins
                coins -= 1
                return coins >= 0

            self.has_a_coin = has_a_coin

        def decide(self, turn):
            return None if self.has_a_coin() and turn.chance(HALF) else turn.pending[0]

    # Each of the first six steps earns 1 with probability 1/2; the rest follow at once.
    beta = Fraction(9, 10)
    rest = sum(math.comb(6, done) * (1 - beta ** (33 - done)) for done in range(7)) / 64
    expected = ((1 - beta**6) / 2 + beta**6 * rest) / (1 - beta**33)
    result = sb.run([(0, 1, 1)] * 33, beta, functools.partial(Closure, 6))
    assert result.rows[0]["ratio"] == expected
    assert not result.assumptions[0]["shortcuts"]
    with pytest.raises(sb.LimitError, match=r"closure.*in attributes"):
        sb.run([(0, 1, 1)] * 33, beta, functools.partial(Closure, 60))


def test_many_ways_are_refused_by_name_where_a_global_may_hold_a_memory():
    steps = itertools.count()

    def counts(turn):
        return turn.choice([turn.pending[0]] * 2) if next(steps) >= 0 else None

    with pytest.raises(sb.LimitError, match="it uses 'steps'"):
        run(counts, SPACED)


@pytest.mark.parametrize("cache", [functools.cache, functools.lru_cache(8)])
def test_a_memory_that_a_cache_hands_out_gets_a_warning(cache):
    @cache
    def notes():
        return {}

    def waits(turn):
        job = turn.pending[0]
        return job if turn.time > notes().setdefault(job.index, turn.time) else None

    with pytest.warns(UserWarning, match="from the cache 'notes'"):
        run(waits)


@pytest.mark.filterwarnings("error")
def test_init_may_fill_its_class_s_containers_by_any_name():
    class Prefers:
        settings: typing.ClassVar = {"length": 3}
        table: typing.ClassVar = []

        def __init__(self, **given):
            self.settings.update(given)
            if not self.table:
                type(self).table.extend([None, 1, None, 3])

        def decide(self, turn):
            wanted = self.table[Prefers.settings["length"]]
            return max(turn.pending, key=lambda job: job.length == wanted)

    def rewards(lengths):
        algorithms = [functools.partial(Prefers, length=it) for it in lengths]
        result = run(algorithms, [(0, 3, 5), (0, 3, 4), (0, 1, 3), (0, 1, 1)])
        return [row["reward"] for row in result.rows]

    short, long = Fraction(189, 32), Fraction(1239, 128)
    assert rewards([1, 3, 1]) == [short, long, short]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(rewards, [[1], [3]] * 2)) == [[short], [long]] * 2
    assert (Prefers.settings, Prefers.table) == ({"length": 3}, [])


@pytest.mark.filterwarnings("error")
def test_a_dataclass_s_object_is_plain_data():
    @dataclasses.dataclass
    class Alternates:
        turns: int = 0

        def decide(self, turn):
            self.turns += 1
            return turn.pending[-(self.turns % 2)]

    worst = search(Alternates())
    assert worst.assumptions[0]["shortcuts"]
    assert worst.ratio == search(Alternates).ratio


@pytest.mark.parametrize(
    "use",
    [
        lambda value: statistics.mean([value, Fraction(1, 3)]),
        lambda value: statistics.pstdev([value, value + 1]),
        lambda value: Fraction(value, 3),
        lambda value: divmod(value, 2),
        lambda value: value.numerator,
        lambda value: value / np.int64(3),
        lambda value: value.limit_denominator(1),
        lambda value: math.ceil(-value),
        *(Fraction, math.trunc, str),
    ],
)
def test_a_value_serves_as_a_fraction_and_is_then_read(use):
    def uses(turn):
        if turn.beta == HALF:
            assert use(turn.pending[0].value) == use(Fraction(7, 2))
        else:
            use(turn.pending[0].value)
        return turn.pending[0]

    assert run(uses, [(0, 1, 3.5)]).rows[0]["ratio"] == 1
    assert sb.search(uses, 2, 0.9, jobs=1, horizon=1, climbs=1).reads_values


def test_an_algorithm_has_the_caller_s_decimal_context():
    def exacting(turn):
        assert decimal.getcontext().prec == 60
        return turn.pending[0]

    with decimal.localcontext() as context:
        context.prec = 60
        assert run(exacting).rows[0]["ratio"] == 1
        assert search(exacting).ratio == Fraction(1, 4)
        assert search(exacting, method="local", climbs=2).ratio < HALF
        assert sb.simulate(2, HALF, 1, exacting, runs=5).rows[0]["share"] > HALF


def test_a_result_says_what_it_assumed():
    result = search(idioms.shortest, against=idioms.with_a_cache)
    ours, theirs = result.assumptions
    assert (ours["algorithm"], ours["shortcuts"]) == ("shortest", True)
    assert (theirs["algorithm"], theirs["shortcuts"]) == ("with_a_cache", False)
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


@pytest.mark.parametrize(
    "is_as_good", [lambda a, b: a >= b, lambda a, b: b <= a, lambda a, b: not b > a]
)
def test_so_does_any_comparison_of_tied_values_that_changes_a_move(is_as_good):
    def short_on_ties(turn):
        best, last = turn.pending[0], turn.pending[-1]
        return last if last.length == 1 and is_as_good(last.value, best.value) else best

    with pytest.warns(UserWarning, match="never equal"):
        run(short_on_ties, [(0, 3, 1), (0, 1, 1)])
    with pytest.warns(UserWarning, match="never equal"):
        sb.simulate(3, HALF, 2, short_on_ties, values=[1, 1, 10], runs=20)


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
    with pytest.warns(UserWarning, match="give its class"):
        result = sb.run(SPACED[:2], BETA, original)
    assert result.rows[0]["reward"] == plain.reward(Outer, SPACED[:2])
    assert original.inner.waited == 0
    assert "copy" in result.assumptions[0]["assumed"]
