from fractions import Fraction

import pytest

import storybound as sb


def test_a_ceiling_comes_with_a_file_that_proves_it(tmp_path):
    path = tmp_path / "forest.json"
    found = sb.ceiling([3, 4], 0.9, rounds=1, certificate=path)
    assert found.guarantee < found.ceiling < found.tight == Fraction(3439, 4000)
    assert found.separates and not found.settled and found.rounds == 1
    assert sb.verify(path).proved == found.ceiling
    assert sb.verify(found.certificate).spread is None
    assert "forests" in repr(found.certificate)
    assert {start["length"] for start in found.strategy} == {3, 4}
    assert "Proved: ceiling" in found.svg()
    assert sb.ceiling([3, 4], 0.9, seconds=0, start=found).ceiling <= found.ceiling


def test_bounded_values():
    found = sb.ceiling([1, 3], 0.9, spread=10, rounds=0)
    assert found.ceiling == pytest.approx(0.917185, abs=1e-6)
    assert sb.verify(found.certificate).spread == found.spread == 10
    with pytest.raises(ValueError, match=r"`spread`.*below 1"):
        sb.ceiling([1, 3], 0.9, spread=0.5)


def test_explore_begins_from_the_stored_certificates():
    found = sb.explore([1, 2, 3, 4], 0.9, seconds=0)
    assert found.known_ceiling < found.ceiling <= Fraction("0.859583")


@pytest.mark.parametrize(
    ("lengths", "views"),
    [
        ([1, 2], {"across_beta": True}),
        ([2, 3], {"across_spread": True}),
        ([2, 3], {"across_beta": True, "across_spread": True}),
    ],
)
def test_a_view_that_does_not_apply_is_refused_at_once(lengths, views):
    with pytest.raises(ValueError, match="across_"):
        sb.ceiling(lengths, 0.5, rounds=0, **views)


def test_the_best_ceiling_comes_with_its_evidence(tmp_path):
    path = tmp_path / "evidence.json"
    found = sb.explore([1, 2, 3], 0.9, against="preemptive", evidence=path, tree=True)
    assert found.best.settled
    assert sb.verify(path).proved == found.best.ceiling < found.ceiling
    assert found.evidence.text == path.read_text()
    assert repr(found.evidence) == "<a certificate of 5 nodes>"
    assert "rent" in str(found)
    with pytest.raises(ValueError, match="two outputs"):
        sb.explore([1, 2, 3], 0.9, evidence=path, certificate=path)


def test_no_function_replaces_a_better_certificate(tmp_path):
    path = tmp_path / "best.json"
    problem = ([2, 3], 0.9)
    stories = {"lengths": [1, 3], "beta": 0.5, "values": [1, 10]}
    for better, worse in [
        (
            lambda: sb.explore(*problem, seconds=0, evidence=path),
            lambda: sb.ceiling(*problem, rounds=0, certificate=path),
        ),
        (lambda: None, lambda: sb.explore(*problem, seconds=0, certificate=path)),
        (
            lambda: sb.design(*problem, guarantee=path),
            lambda: sb.design(*problem, modes=1, guarantee=path),
        ),
        (
            lambda: sb.variant(**stories, horizon=3, certificate=path),
            lambda: sb.variant(**stories, horizon=1, certificate=path),
        ),
    ]:
        better()
        before = path.read_text()
        with pytest.warns(UserWarning, match="was left as it is"):
            worse()
        assert path.read_text() == before
