"""The commands, as Python calls them."""

import json
import os
import re
import signal
import threading
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import storybound as sb

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("beta", [0.9, "0.9", "9/10", Fraction(9, 10), np.float64(0.9)])
def test_every_spelling_of_beta_is_exact(beta):
    game = sb.game(np.int64(3), beta)
    assert game.value == game.closed_form == Fraction(73441, 80300)
    assert game.agrees and sum(game.maximizer) == 1


def test_fractions_cross_whole_however_long():
    beta = Fraction(9, 10)
    expected = 1 / (1 + (1 - beta**99) ** 100 / (1 - beta**100) ** 99)
    assert sb.game(100, beta, exact=True).value == expected
    vast = Fraction(10**6000 + 1, 3)
    assert sb.run([(0, 1, vast)], 0.5, "greedy").opt == vast


def test_what_is_not_exact_is_an_enclosure():
    value = sb.game(5000, 0.5).value
    assert isinstance(value, sb.Enclosure) and value.lower <= 0.5 < value.upper
    assert 0.4 < value < 0.6 and f"{value:.2f}" == "0.50"
    with pytest.raises(ValueError, match="too close"):
        assert value > 0.5


def test_a_game_of_ones_own_comes_in_any_form():
    rows = [[0, -1, 2], [1, 0, -1], [-1, 1, 0]]
    path = ROOT / "examples/payoffs.csv"
    forms = [
        rows,
        np.array(rows),
        pd.DataFrame(rows),
        path,
        pd.read_csv(path),
        pd.read_csv(path, index_col=0),
    ]
    assert {sb.game(form).value for form in forms} == {Fraction(1, 12)}


def test_tables_go_straight_into_pandas():
    table = pd.DataFrame(sb.bounds(range(2, 5), "0.1:0.9:0.1"))
    assert len(table) == 27 and np.allclose(table.theorem4, table.theorem4_lp)
    assert list(pd.DataFrame(sb.conjecture(3, 0.5).rungs).ceiling) == [
        Fraction(49, 76),
        Fraction(7, 12),
    ]
    jobs = pd.DataFrame({"arrival": [0, 1], "length": [3, 1], "value": [1.0, 1000.0]})
    assert pd.DataFrame(sb.run(jobs, 0.5).rows).set_index("algorithm").reward[
        "greedy"
    ] == Fraction(507, 4)
    assert sb.run(list(jobs.itertuples()), 0.5).opt == Fraction(8007, 16)


def test_a_witness_goes_back_into_run():
    worst = sb.search("greedy", 3, 0.5, jobs=3, horizon=4)
    assert (worst.ratio, worst.exhaustive) == (Fraction(1, 4), True)
    assert sb.run(worst.witness, 0.5).algorithms["greedy"].ratio == worst.witness_ratio


def test_certificates_go_back_into_verify_and_explore(tmp_path):
    certificate = sb.conjecture(5, 0.9).certificate
    certificate.save(tmp_path / "c.json")
    assert (
        sb.verify(certificate).best_reply
        == sb.verify(tmp_path / "c.json").bound
        == Fraction(40951, 50000)
    )
    assert not sb.verify(json.loads(certificate.text) | {"bound": Fraction(4, 5)})
    assert sb.explore([1, 3], 0.5, family=sb.conjecture(3, 0.9).certificate).settled
    assert sb.explore(
        [1, 2], 0.5, family=[[(0, 2, 1)], [(0, 2, 1), (1, 1, 1, 1)]]
    ).ceiling == Fraction(3, 4)
    solved = sb.explore(
        [1, 5], 0.9, family=[[(0, 5, 1)]], certificate=tmp_path / "f.json"
    )
    assert (tmp_path / "f.json").read_text() == solved.certificate.text
    stored = ROOT / "certificates/lengths-2-3-beta-0.9.json"
    assert sb.explore(
        [2, 3], 0.9, seconds=0, start=stored, certificate=tmp_path / "e.json"
    ).separates
    assert sb.verify(tmp_path / "e.json").bound == sb.verify(stored).bound


def test_a_design_goes_into_verify_run_and_search(tmp_path):
    path = tmp_path / "algorithm.json"
    design = sb.design([2, 3], 0.5, modes=1, guarantee=path)
    assert (design.guarantee, design.modes) == (Fraction(21, 40), 1)
    verdict = sb.verify(design.certificate)
    assert (verdict.kind, verdict.proved) == ("guarantee", design.guarantee)
    jobs = [(0, 2, 1), (1, 3, 5)]
    forms = [design, design.certificate, path, str(path)]
    ratios = {sb.run(jobs, 0.5, form).algorithms["designed"].ratio for form in forms}
    assert len(ratios) == 1
    worst = sb.search(design, beta=0.5, lengths=[2, 3], jobs=2, horizon=3)
    assert worst.ratio == design.guarantee
    assert sb.design([2, 3], 0.5, start=design).guarantee == Fraction(27, 50)


def test_both_sides_of_the_conjecture_have_certificates():
    result = sb.conjecture(30, 0.9)
    assert result.basis == result.guarantee_basis == "certificate"
    sides = [sb.verify(result.certificate), sb.verify(result.guarantee_certificate)]
    assert [side.kind for side in sides] == ["ceiling", "guarantee"]
    tight = sum(Fraction(9, 10) ** step for step in range(30)) / 30
    assert sides[0].proved == sides[1].proved == tight


def test_exports_read_back(tmp_path):
    game = sb.game(3, 0.5)
    assert sb.verify(game.certificate).bound == Fraction(49, 76)
    for name in ["game.csv", "game.nfg"]:
        game.export(tmp_path / name)
        assert sb.game(tmp_path / name).value == Fraction(49, 76)
    sb.bounds(3, 0.5).export(tmp_path / "bounds.csv")
    assert pd.read_csv(tmp_path / "bounds.csv").greedy[0] == 0.25
    sb.bounds(3, 0.5).export(tmp_path / "bounds.tex")
    assert "toprule" in (tmp_path / "bounds.tex").read_text()
    worst = sb.search("greedy", 3, 0.5, jobs=2, horizon=3)
    worst.export(tmp_path / "worst.csv")
    replay = sb.run(tmp_path / "worst.csv", 0.5, "greedy")
    assert replay.algorithms["greedy"].ratio == worst.witness_ratio


def test_a_files_reading_can_be_overruled(tmp_path):
    path = tmp_path / "game.csv"
    path.write_text("1,2\n3,-1\n-2,4\n")
    assert sb.game(path, header=True).value == 1
    assert len(sb.game(path, header=False).maximizer) == 3


def test_results_show_themselves_with_their_plots(tmp_path):
    run = sb.run([(0, 2, 1, "<script>")], 0.5)
    results = [
        run,
        sb.game(3, 0.5),
        sb.bounds(3, [0.2, 0.4]),
        sb.conjecture(3, 0.5),
        sb.explore([1, 2], 0.5),
    ]
    assert all(
        "monospace" in result._repr_html_() and "image/svg" in result._repr_html_()
        for result in results
    )
    assert "<script>" in str(run) and "<script>" not in run._repr_html_()
    run.plot(tmp_path / "run.png")
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sb.game(3, 1.5), "`beta`: '1.5' is not strictly between 0 and 1"),
        (lambda: sb.game(3, float("nan")), "not a finite number"),
        (lambda: sb.game(-3, 0.5), "`k`"),
        (lambda: sb.game(2.5, 0.5), "whole number"),
        (lambda: sb.game(10**30, 0.5), "past the limit"),
        (lambda: sb.game([[1, 2], [3]]), "row 2"),
        (lambda: sb.run([(0, 0, 1)], 0.5), "jobs[0].length"),
        (lambda: sb.run("missing.csv", 0.5), "cannot read missing.csv"),
        (lambda: sb.search("best", 3, 0.5), "is unknown"),
        (lambda: sb.search("greedy", beta=0.5), "either k or lengths"),
        (lambda: sb.explore([], 0.5), "`lengths`"),
        (
            lambda: sb.verify({"format": "storybound-certificate", "version": 9}),
            "version",
        ),
    ],
)
def test_bad_input_raises_value_error_that_names_the_parameter(call, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        call()


@pytest.mark.parametrize("algorithm", ["greedy", lambda turn: turn.pending[0]])
def test_a_long_call_releases_the_gil_and_stops_on_ctrl_c(algorithm):
    def interrupt():
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    # The signal can only be sent if this other thread gets the GIL.
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        sb.search(algorithm, 3, 0.5, method="local", seconds=3600)


def test_the_readme_example_prints_what_it_says(capsys):
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL
    )[1]
    exec(example, {})
    printed = capsys.readouterr().out
    assert "over all real values" in printed and "Witness" in printed
