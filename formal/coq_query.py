"""Runs Coq commands against the built proofs."""

import subprocess
import sys
import tempfile
from pathlib import Path

FORMAL = Path(__file__).resolve().parent
SEPARATOR = "next_answer"
MAX_SECONDS = 600


def ask(preamble: str, questions: dict[str, str]) -> list[str]:
    """What Coq prints for each named question. Exits if Coq refuses any of them."""
    mark = f'Goal True. idtac "{SEPARATOR}". Abort.'
    script = f"\n{mark}\n".join([preamble, *questions.values()])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Query.v")
        path.write_text(script + "\n", encoding="utf-8")
        command = ["coqc", "-q", "-Q", str(FORMAL), "Storybound", str(path)]
        try:
            result = subprocess.run(
                command, capture_output=True, text=True, cwd=folder, timeout=MAX_SECONDS
            )
        except subprocess.TimeoutExpired:
            names = ", ".join(questions)
            sys.exit(f"error: Coq is past the limit of {MAX_SECONDS} s on {names}")
    answers = result.stdout.split(SEPARATOR)[1:]
    if result.returncode != 0:
        name = ["the imports", *questions][len(answers)]
        sys.exit(f"error: Coq refused {name}\n{result.stderr.strip()}")
    return [answer.strip() for answer in answers]
