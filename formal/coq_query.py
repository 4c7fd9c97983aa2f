"""Runs Coq commands against the built proofs."""

import subprocess
import sys
import tempfile
from pathlib import Path

FORMAL = Path(__file__).resolve().parent
SEPARATOR = "next_answer"


def ask(preamble: str, questions: list[str]) -> list[str]:
    """What Coq prints for each question. Exits if Coq refuses any of them."""
    mark = f'Goal True. idtac "{SEPARATOR}". Abort.'
    script = "\n".join([preamble, *(f"{mark}\n{text}" for text in questions)])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "Query.v")
        path.write_text(script + "\n", encoding="utf-8")
        command = ["coqc", "-q", "-Q", str(FORMAL), "Storybound", str(path)]
        result = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    answers = result.stdout.split(SEPARATOR)[1:]
    if result.returncode != 0:
        place = questions[len(answers) - 1] if answers else preamble
        sys.exit(f"Coq refused:\n{place[:300]}\n{result.stderr}")
    return [answer.strip() for answer in answers]
