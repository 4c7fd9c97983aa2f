import re
from pathlib import Path

TUTORIAL = Path(__file__).resolve().parents[2] / "docs/tutorial.md"


def test_the_tutorial_s_python_runs(capsys):
    text = TUTORIAL.read_text(encoding="utf-8")
    (block,) = re.findall(r"```python\n(.*?)```", text, flags=re.DOTALL)
    exec(block, {"__name__": "__main__"})
    assert "exhaustive" in capsys.readouterr().out
