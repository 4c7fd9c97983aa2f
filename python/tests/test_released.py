"""A program written against a released Python interface keeps working.

The interface is recorded in ``released_api.py``. Additions pass: a new name, a new
argument with a default, an argument that accepts more, or a result that promises more.
"""

import functools
import inspect
import json
import operator
import pickle
import warnings
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from inspect import Parameter
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import pytest
import released_api

import storybound

STORED = Path(__file__).parents[2] / "tests" / "released" / "files"
HALF = Fraction(1, 2)
JOBS = [(0, 3, 2), (1, 1, 9)]
ARITHMETIC = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
COMPARISONS = ["lt", "le", "gt", "ge", "eq", "ne"]

RELEASED = {
    name: item
    for name, item in vars(released_api).items()
    if getattr(item, "__module__", None) == "released_api"
    and (inspect.isclass(item) or inspect.isfunction(item))
    and not name.startswith("_")
}
CLASSES = [name for name, item in RELEASED.items() if inspect.isclass(item)]
CLASSES_WITH_ATTRIBUTES = [name for name in CLASSES if get_type_hints(RELEASED[name])]


def released_callables():
    """The name of each function, and ``Class.method`` for each method."""
    for name, item in RELEASED.items():
        if inspect.isfunction(item):
            yield name
            continue
        for method_name, method in inspect.getmembers(item, inspect.isfunction):
            if method.__module__ == "released_api":
                yield f"{name}.{method_name}"


def todays(kind):
    """The package's class for one of ``released_api``, and any other type as it is."""
    return getattr(storybound, kind.__name__) if kind in RELEASED.values() else kind


def is_union(kind):
    return get_origin(kind) in (Union, UnionType)


def fits(narrow, wide):
    """Whether whatever has the type ``narrow`` also has the type ``wide``."""
    if wide in (Any, object, ...) or isinstance(wide, TypeVar):
        return True
    if is_union(narrow):
        return all(fits(member, wide) for member in get_args(narrow))
    if is_union(wide):
        return any(fits(narrow, member) for member in get_args(wide))
    narrow_class = todays(get_origin(narrow) or narrow)
    wide_class = todays(get_origin(wide) or wide)
    if narrow_class is wide_class is storybound.Rules:
        return True
    # Another protocol than the released ones cannot be compared by subclassing.
    if narrow_class is Any or getattr(wide_class, "_is_protocol", False):
        return False
    if not issubclass(narrow_class, wide_class):
        return False
    if wide_class is Callable and get_args(wide):
        return callable_fits(narrow, wide)
    return all(map(fits, get_args(narrow), get_args(wide)))


def callable_fits(narrow, wide):
    if get_origin(narrow) is not Callable:
        return False
    narrow_arguments, narrow_result = get_args(narrow)
    wide_arguments, wide_result = get_args(wide)
    return (
        len(narrow_arguments) == len(wide_arguments)
        and all(map(fits, wide_arguments, narrow_arguments))
        and fits(narrow_result, wide_result)
    )


def has_type(value, kind):
    if kind is Any:
        return True
    if is_union(kind):
        return any(has_type(value, member) for member in get_args(kind))
    if get_origin(kind) is list:
        (item_kind,) = get_args(kind)
        return isinstance(value, list) and all(has_type(it, item_kind) for it in value)
    if get_origin(kind) is dict:
        _, item_kind = get_args(kind)
        return isinstance(value, dict) and has_type([*value.values()], list[item_kind])
    return isinstance(value, todays(kind))


def parameters(function, name):
    """The parameters that a caller gives, so without a method's first."""
    listed = list(inspect.signature(function).parameters.values())
    return listed[1:] if "." in name else listed


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_name_is_exported(name):
    assert hasattr(storybound, name)
    assert name in storybound.__all__


@pytest.mark.parametrize("name", CLASSES)
def test_a_released_class_keeps_its_bases(name):
    for base in RELEASED[name].__mro__:
        assert todays(base) in getattr(storybound, name).__mro__


@pytest.mark.parametrize("name", list(released_callables()))
def test_released_arguments_keep_their_names_places_and_defaults(name):
    find = operator.attrgetter(name)
    released = parameters(find(released_api), name)
    current = parameters(find(storybound), name)
    by_name = {parameter.name: parameter for parameter in current}

    for place, old in enumerate(released):
        new = by_name.pop(old.name)
        assert new.kind in (old.kind, Parameter.POSITIONAL_OR_KEYWORD), old.name
        if old.kind is Parameter.POSITIONAL_OR_KEYWORD:
            assert current[place].name == old.name
        if old.default is not Parameter.empty:
            assert new.default == old.default, old.name

    for added in by_name.values():
        is_variadic = added.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
        assert is_variadic or added.default is not Parameter.empty, added.name


@pytest.mark.parametrize("name", list(released_callables()))
def test_released_annotations_accept_no_less_and_return_no_more(name):
    recorded = get_type_hints(operator.attrgetter(name)(released_api))
    # A named tuple's constructor is generated, so its annotations are on the class.
    annotated = operator.attrgetter(name.removesuffix(".__new__"))(storybound)
    current = get_type_hints(annotated)
    for argument, released in recorded.items():
        if argument == "return":
            assert fits(current[argument], released), argument
        else:
            assert fits(released, current[argument]), argument


class SkiRental:
    """Skis cost 1 a day or 2 to buy."""

    minimize = True
    start = False

    def requests(self, past):
        return ["ski"] if len(past) < 4 else None

    def moves(self, step, owns, request):
        return [(0, True)] if owns else [(1, False), (2, True)]


@pytest.fixture(scope="module")
def turn():
    """A turn as an algorithm gets it, with two jobs pending whose values are known."""
    turns = []

    def reader(turn):
        turn.pending[0].value.exact()
        turns.append(turn)
        return turn.pending[0]

    # The package rightly warns that the algorithm changes something outside itself.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        storybound.run([(0, 1, 7), (0, 1, 2)], HALF, reader)
    return turns[0]


@pytest.fixture(scope="module")
def samples(turn):
    """Objects of every class with attributes, as the package makes them."""
    run = storybound.run(JOBS, HALF, ["greedy", "a2"], seed=1)
    search = storybound.search("greedy", 2, HALF, jobs=2, horizon=2)
    conjecture = storybound.conjecture(2, HALF)
    ceiling = storybound.ceiling([1, 3], HALF, spread=10, rounds=0)
    return [
        storybound.game(3, HALF),
        storybound.game([[1, 0], [0, 1]]),
        storybound.game(10**6, "0.999999").value,
        storybound.bounds(2, HALF),
        run,
        *run.algorithms.values(),
        search,
        *search.witness,
        conjecture,
        conjecture.certificate,
        storybound.explore([1, 3], HALF, family=STORED / "family.json"),
        storybound.ceiling([1, 2, 3], 0.9, rounds=0),
        storybound.design([1, 3], HALF),
        ceiling,
        storybound.verify(ceiling.certificate),
        storybound.simulate(2, HALF, 1, "greedy", runs=5),
        storybound.variant(SkiRental()),
        storybound.verify(conjecture.certificate),
        turn,
        *turn.pending,
    ]


@pytest.mark.parametrize("name", CLASSES_WITH_ATTRIBUTES)
def test_released_attributes_hold_values_of_their_types(name, samples):
    objects = [it for it in samples if isinstance(it, getattr(storybound, name))]
    for attribute, kind in get_type_hints(RELEASED[name]).items():
        values = [getattr(it, attribute) for it in objects]
        assert all(has_type(value, kind) for value in values), attribute
        # An attribute that lost its JSON key is always None. A witness has no names.
        if (name, attribute) != ("Job", "name"):
            assert any(value is not None for value in values), attribute


def test_a_game_too_large_for_fractions_keeps_its_types():
    game = storybound.game(10**6, "0.999999")
    kinds = get_type_hints(released_api.Game)
    # Its certificate is made on demand, and is past the limit.
    del kinds["certificate"]
    for attribute, kind in kinds.items():
        assert has_type(getattr(game, attribute), kind), attribute


def test_rows_keep_their_keys():
    def assert_keys(row, **kinds):
        for key, kind in kinds.items():
            assert isinstance(row[key], kind), key

    table = storybound.bounds([2, 3], HALF)
    assert list(table) == table[:] == [table[0], table[1]] == table.rows
    assert_keys(table[0], k=int, beta=float, greedy=float, a2=float, tight=float)
    assert_keys(table[0], theorem4=float, theorem4_lp=float, tight_lp=float)

    run = storybound.run(JOBS, HALF, "a2", seed=1)
    assert_keys(run.rows[0], algorithm=str, reward=Fraction, ratio=Fraction)
    a2 = run.algorithms["a2"]
    assert_keys(a2.schedule[0], job=int, start=int, length=int, probability=Fraction)
    assert_keys(a2.sample, reward=Fraction, schedule=list)
    assert pickle.loads(pickle.dumps(run.data))["opt"] == run.opt

    rung = storybound.conjecture(2, HALF).rungs[0]
    assert_keys(rung, releases=int, ceiling=Fraction, basis=str)

    within = storybound.bounds(3, HALF, spread=10)[0]
    assert_keys(within, greedy_spread=float, ceiling_spread=float)
    start = storybound.ceiling([2, 3], HALF, rounds=0).strategy[0]
    assert_keys(start, forest=int, node=int, length=int, probability=float)

    (row,) = storybound.simulate(2, HALF, 1, "greedy", runs=5).rows
    assert_keys(row, algorithm=str, load=float, share=float, low=float, high=float)
    assert_keys(row, worst=float, worst_run=int, guarantee=float)
    assert_keys(row, losing_runs=int, enclosed_runs=int)

    variant = storybound.variant(SkiRental())
    last = variant.by_horizon[-1]
    assert_keys(last, horizon=int, instances=int, bound=Fraction, attained=Fraction)
    assert_keys(last, deterministic=Fraction)
    assert_keys(variant.adversary[0], weight=Fraction, requests=list, moves=list)

    (assumed,) = storybound.run(JOBS, HALF, lambda turn: turn.pending[0]).assumptions
    assert_keys(assumed, algorithm=str, assumed=str, shortcuts=bool)
    assert_keys(assumed, plain_plays=int, plain_calls=int)


def test_rules_go_in_as_an_object_with_or_without_a_finish():
    class PaysAtTheEnd(SkiRental):
        def moves(self, step, owns, request):
            return [(0, True)] if owns else [(1, False), (0, True)]

        def finish(self, step, owns):
            return 2 if owns else 0

    for rules in [SkiRental(), PaysAtTheEnd()]:
        certificate = storybound.variant(rules).certificate
        assert storybound.verify(certificate, rules=rules).proved == Fraction(4, 3)


@pytest.mark.parametrize("number", [Fraction, Decimal, str, float])
def test_numbers_go_in_as_any_released_type(number):
    assert storybound.game(number("3"), number("0.5")).value == Fraction(49, 76)


def test_files_go_in_as_paths_or_as_their_contents():
    path = STORED / "certificate-opt.json"
    text = path.read_text(encoding="utf-8")
    for source in [path, str(path), json.loads(text), storybound.Certificate(text)]:
        assert storybound.verify(source).best_reply == Fraction(7, 12)

    path = STORED / "witness.json"
    document = json.loads(path.read_text(encoding="utf-8"))
    tuples = [(it["arrival"], it["length"], it["value"]) for it in document["jobs"]]
    named = [storybound.Job(*job) for job in tuples]
    expected = storybound.run(path, HALF).opt
    for source in [str(path), document, document["jobs"], tuples, named]:
        assert storybound.run(source, HALF).opt == expected


def test_an_algorithm_goes_in_as_a_function_a_class_or_an_object():
    def best(turn):
        return turn.pending[0]

    def surely_best(turn):
        return {turn.pending[0]: 1, None: 0}

    class Best:
        def decide(self, turn):
            return turn.pending[0]

    made = functools.partial(Best)
    # Greedy earns 2 + 1 + 1/2 from the long job, and then 9/8.
    for algorithm in ["greedy", best, surely_best, Best, Best(), made]:
        (row,) = storybound.run(JOBS, HALF, algorithm).rows
        assert row["reward"] == Fraction(37, 8)


def test_a_design_goes_in_as_itself_its_certificate_or_its_file():
    design = storybound.design([1, 3], HALF)
    expected = storybound.run(JOBS, HALF, "phase").rows[0]["reward"]
    for algorithm in [design, design.certificate, STORED / "guarantee-phase.json"]:
        (row,) = storybound.run(JOBS, HALF, algorithm).rows
        assert row["reward"] == expected


def test_a_result_is_pickled_with_its_numbers_and_plot():
    game = storybound.game(3, HALF)
    copy = pickle.loads(pickle.dumps(game))
    assert (copy.value, copy.svg()) == (Fraction(49, 76), game.svg())


def test_a_verdict_is_true_when_it_is_valid():
    certificate = json.loads((STORED / "certificate-opt.json").read_bytes())
    assert storybound.verify(certificate)
    assert not storybound.verify({**certificate, "bound": "1/2"})


def test_failures_keep_their_exceptions(tmp_path):
    with pytest.raises(ValueError):
        storybound.game(3, 2)
    with pytest.raises(storybound.LimitError):
        storybound.game(10**30, HALF)
    with pytest.raises(storybound.FileError):
        storybound.verify(tmp_path / "missing.json")


def test_an_enclosure_compares_and_converts():
    enclosure = storybound.Enclosure(0.25, 0.75, 0.5)
    assert 0 < enclosure < 1
    assert 0 <= enclosure <= 1
    assert float(enclosure) == 0.5
    assert f"{enclosure:.2f}" == "0.50"
    assert enclosure in {storybound.Enclosure(0.25, 0.75, 0.5)}


@pytest.mark.parametrize("name", ARITHMETIC + COMPARISONS)
def test_a_value_takes_an_operator_on_either_side(name, turn):
    operation = getattr(operator, name)
    seven = turn.pending[0].value
    assert operation(seven, 3) == operation(Fraction(7), 3)
    assert operation(3, seven) == operation(3, Fraction(7))


def test_a_value_converts(turn):
    seven = turn.pending[0].value
    for convert in [float, int, bool, abs, round]:
        assert convert(seven) == convert(Fraction(7))
    assert (-seven).exact() == -7
    assert f"{seven:.1f}" == "7.0"
    assert len({job.value for job in turn.pending}) == len(set(turn.pending)) == 2
