"""What the figures and texts of results show."""

import json

import pytest

import storybound as sb


def test_the_plot_of_bounds_follows_its_keywords():
    betas = "0.1:0.9:0.1"
    plain = sb.bounds(3, betas).svg()
    assert "A2:" in plain and "by LP" in plain and "gap" not in plain
    chosen = sb.bounds(3, betas, curves=["tight", "paper"], gap=True, markers=False)
    assert "gap" in chosen.svg() and "c(k)" in chosen.svg()
    assert "Theorem 4" not in chosen.svg() and "by LP" not in chosen.svg()
    for curves in ["best", []]:
        with pytest.raises(ValueError, match="theorem4, tight"):
            sb.bounds(3, betas, curves=curves)


def test_the_figure_of_a_false_claim_gives_the_proved_bound():
    document = json.loads(sb.design([2], "1/2").certificate.text)
    figure = sb.verify(document | {"bound": "0.99"}).svg()
    assert "false" in figure and "guarantee 0.75" in figure and "0.99" not in figure


def test_a_design_prints_its_rule_only_when_asked():
    assert "The rule" not in repr(sb.design("1:2", 0.5))
    assert "The rule" in repr(sb.design("1:2", 0.5, tree=True))


def test_the_strategies_of_theorem_4_are_the_optimal_ones():
    game = sb.game(100, 0.1)
    assert game.optimal
    assert float(game.maximizer[-1]) == pytest.approx(0.45, abs=1e-12)
