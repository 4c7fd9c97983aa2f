"""Frames, arrays and labelled rows."""

import collections
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import storybound as sb

PAYOFFS = [[1, 2], [4, 3]]
NARROW = [[0.1, -0.2], [-0.3, 0.4]]
JOBS = pd.DataFrame({"length": [3, 1], "arrival": [1, 2], "value": [1, 5]})


@pytest.mark.filterwarnings("error")
def test_labels_are_never_payoffs():
    levels = pd.MultiIndex.from_tuples([("wait", 0), ("wait", 1)])
    frames = [
        pd.DataFrame(PAYOFFS, index=levels),
        pd.DataFrame(PAYOFFS, columns=levels),
        pd.DataFrame(PAYOFFS, index=[70, 80], columns=[0.5, 9]),
        pd.DataFrame(PAYOFFS, index=["# a", 'b,"\n'], columns=["x", "x"]),
    ]
    assert [sb.game(frame).value for frame in frames] == [3] * len(frames)
    assert "wait 1" in str(sb.game(frames[0]))
    assert sb.game(list(frames[2].itertuples())).value == 3


def test_a_games_rows_are_lined_up_by_their_labels():
    rows = [{"x": 1, "y": 2}, {"y": 3, "x": 4}]
    assert sb.game(rows).value == sb.game(list(map(pd.Series, rows))).value == 3
    assert sb.game([pd.Series([1, 2]), pd.Series([3, 4], index=[1, 0])]).value == 3


def test_jobs_are_read_by_their_labels():
    Row = collections.namedtuple("Row", JOBS.columns)
    forms = [
        JOBS,
        JOBS.astype(float),
        [row for _, row in JOBS.iterrows()],
        [Row(*row) for row in JOBS.to_numpy()],
        JOBS.to_records(index=False),
        list(JOBS.to_records()),
        pd.DataFrame([(1, 3, 1), (2, 1, 5)]),
        np.array([(1, 3, 1), (2, 1, 5)]),
    ]
    assert {sb.run(form, 0.5).opt for form in forms} == {Fraction(47, 32)}


@pytest.mark.parametrize("dtype", ["float32", "float16", ">f4"])
def test_a_narrow_float_means_its_shortest_decimal(dtype):
    array = np.array(NARROW, dtype=dtype)
    assert {sb.game(form).value for form in (array, list(array))} == {Fraction(-1, 50)}
    records = np.array(
        [(0, 1, 0.1)], dtype=[(name, dtype) for name in sb.Job._fields[:3]]
    )
    assert sb.run(records, 0.5).opt == Fraction(1, 10)


@pytest.mark.parametrize("dtype", ["float32", "Float32"])
def test_so_it_does_in_a_frame(dtype):
    frame = pd.DataFrame(np.array(NARROW, dtype="float32")).astype(dtype)
    assert sb.game(frame).value == Fraction(-1, 50)
    assert sb.game([frame[0], frame[1]]).value == Fraction(-1, 50)
    jobs = pd.DataFrame({"arrival": [0], "length": [1], "value": frame[0][:1]})
    assert sb.run(jobs, 0.5).opt == Fraction(1, 10)


def test_so_it_does_as_a_probability():
    def hesitates(turn):
        return turn.pending[0] if turn.time or turn.chance(np.float32(0.1)) else None

    assert sb.run([(0, 1, 1)], 0.5, hesitates).rows[0]["ratio"] == Fraction(11, 20)


@pytest.mark.parametrize("gap", [None, float("nan"), pd.NA])
def test_a_missing_value_is_named_by_row_and_column(gap):
    rows = [[1, gap], [4, 3]]
    with pytest.raises(ValueError, match="row 1, column 2: the payoff is missing"):
        sb.game(rows)
    with pytest.raises(ValueError, match="row 'a', column 'y': the payoff is missing"):
        sb.game(pd.DataFrame(rows, index=["a", "b"], columns=["x", "y"]))
    with pytest.raises(ValueError, match=r"jobs\[1\]\.value: the field is missing"):
        sb.run(JOBS.assign(value=[1, gap], weight=[7, 7]), 0.5)
    assert sb.run(JOBS.assign(name=["a", gap]), 0.5).opt == Fraction(47, 32)


def test_a_frame_is_doubted_as_a_file_is():
    frame = pd.DataFrame(PAYOFFS, index=["a", "b"], columns=["x", "y"])
    with pytest.raises(ValueError, match="looks like totals"):
        sb.game(frame.assign(Total=frame.sum(axis=1)))
    with pytest.raises(ValueError, match="looks like an instance"):
        sb.game(JOBS)
    assert sb.game(frame.map(lambda own: (own, -own)), pairs=True).value == 3


def test_rows_display_however_long_their_fractions():
    result = sb.run([(0, 3, 1), (300, 1, 2)], 1 / 3)
    frame = pd.DataFrame(result.rows)
    assert "greedy" in str(frame) and "greedy" in frame._repr_html_()
    assert len(repr(result.opt)) > 8600
    assert pickle.loads(pickle.dumps(result.opt)) == result.opt


def test_verify_says_what_it_takes():
    for wrong in (JOBS.__class__, JOBS, sb.game(3, 0.5), None):
        with pytest.raises(ValueError, match="verify takes a certificate"):
            sb.verify(wrong)
