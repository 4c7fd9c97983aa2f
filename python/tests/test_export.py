"""Exported programs, read back by GLPK."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BINARY = (
    Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/storybound"
)


@pytest.mark.parametrize(
    ("game", "value"),
    [
        (["-k", "3", "-b", "1/2"], 49 / 76),
        (["-k", "30", "-b", "0.9"], 0.547664581477),
        (["-"], -7 / 2),
    ],
)
def test_glpk_finds_the_same_value(game, value, tmp_path):
    program, solution = tmp_path / "game.lp", tmp_path / "solution.txt"
    subprocess.run(
        [BINARY, "game", *game, "--export", program],
        input=b"-5,-1\n-2,-6\n",
        check=True,
    )
    subprocess.run(["glpsol", "--lp", program, "--output", solution], check=True)
    assert float(
        re.search(r"Objective:\s+value = (\S+)", solution.read_text())[1]
    ) == pytest.approx(value, abs=1e-8)
