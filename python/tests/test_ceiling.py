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
