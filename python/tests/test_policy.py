import pickle
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import storybound as sb

LOG = Path(__file__).parents[2] / "examples" / "ads.csv"


def test_a_data_frame_is_read_as_its_file_is():
    expected = sb.policy(log=LOG)
    frame = pd.read_csv(LOG, parse_dates=["timestamp"])
    frame["duration"] = pd.to_timedelta(frame.pop("duration_s"), unit="s")
    frame = frame.rename(columns={"price_usd": "net"}).set_index("timestamp")
    found = sb.policy(log=frame.sample(frac=1, random_state=1), column={"price": "net"})
    assert found.traffic == expected.traffic
    assert (found.reserves, found.gain) == (expected.reserves, expected.gain)


def test_the_algorithm_goes_into_run_search_and_simulate():
    found = sb.policy(3, 0.5, 2, values=[1, 1, 30], robustness=0.5, runs=50)
    guarantee = found.mixture["guarantee"]
    assert isinstance(guarantee, Fraction) and guarantee >= Fraction(1, 2)
    assert sb.run([(0, 3, 1), (1, 1, 99)], 0.5, found.algorithm).rows[0]["ratio"] >= 0.5
    worst = sb.search(found.algorithm, k=3, beta=0.5, jobs=3, horizon=4)
    assert worst.ratio >= guarantee and not worst.counterexample
    (row,) = sb.simulate(3, 0.5, 2, found.algorithm, values=[1, 1, 30], runs=50).rows
    assert row["share"] == pytest.approx(found.mixture["share"], abs=0.02)


def test_informed_is_the_policy_of_the_log():
    algorithms = ["informed", sb.policy(log=LOG).algorithm]
    by_name, given = sb.simulate(log=LOG, algorithms=algorithms, runs=20).rows
    assert by_name["share"] == given["share"]
    rows = sb.simulate(log=LOG, robustness=0.7, runs=20).rows
    assert [row["algorithm"] for row in rows] == ["greedy", "informed", "mixture"]


def test_a_policy_draws_its_plot_on_demand_and_pickles_its_figures():
    found = sb.policy(3, 0.5, 1, values=[1, 9], runs=20)
    assert found.mixture is None and "the best mixture" in found.svg()
    assert "Decision" in found._repr_html_()
    copy = pickle.loads(pickle.dumps(found))
    assert copy.reserves == found.reserves
    with pytest.raises(ValueError, match="pickled"):
        _ = copy.algorithm


def test_doubts_are_warned_of_and_slips_are_named():
    with pytest.warns(UserWarning, match="too small") as caught:
        sb.policy(log=pd.read_csv(LOG).head(40))
    assert caught[0].filename == __file__
    for keywords, named in [
        ({"log": LOG, "load": 1}, "its own"),
        ({"log": [1, 2]}, "DataFrame"),
        ({"k": 3, "beta": 0.5, "load": 1, "step": 5}, "for a log"),
        ({"k": 3, "beta": 0.5, "load": 1, "robustness": 0.9}, "`robustness`"),
    ]:
        with pytest.raises(ValueError, match=named):
            sb.policy(**keywords)
