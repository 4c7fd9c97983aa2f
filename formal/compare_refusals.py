"""Checks that prove_guarantees.py proves none of some files that `verify` refuses."""

import subprocess
import sys
import tempfile
from pathlib import Path

from coq_query import FORMAL

VALID = """{"format": "storybound-guarantee", "version": 1,
"beta": "1/2", "lengths": [2], "bound": "3/4",
"modes": [{"lags": ["1/2", "1/2"], "plans": [{"length": 2,
  "routes": [{"weight": "1/2", "lag": 0, "books": 0},
             {"weight": "1/2", "lag": 1, "books": 1}],
  "then": [[{"mode": 0, "weight": "1"}]]}]}]}"""

# Each replaces one piece of the valid file.
FAULTS = [
    ('"3/4"', '"751/1000"'),
    ('"bound"', '"bound": "99/100", "bound"'),
    ('"bound"', '" Bound": "99/100", "bound"'),
    ('"3/4"', '"0.\u09ed"'),
    ('"3/4"', '"0.7_0"'),
    ('"3/4"', '"1e-999999999"'),
    ('"version": 1', '"version": true'),
    ('"version"', '"note": NaN, "version"'),
    ("[2]", "[]"),
    ("[2]", "[2, 2]"),
    ("[2]", '"2"'),
    ('"mode": 0', '"mode": 18446744073709551616'),
    ('"lag": 1', '"lag": 1e12'),
    ('"books": 1', '"books": 1, "lags": [1, 0]'),
    ('"routes": [', '"routes": [{"weight": 0, "lags": [0]}, '),
    ('"routes": [', '"routes": [{"weight": 0, "lags": [3, 0]}, '),
    ('"then": [', '"then": [[{"mode": 0, "weight": 1}], '),
    ('"plans": [', '"plans": [{"length": 1, "routes": [], "then": []}, '),
    ('["1/2", "1/2"]', '["1/2", "1/2", "1/2"]'),
]


def acceptances(binary: str, text: str) -> list[bool]:
    """Whether `verify` accepts the text, and whether the script does."""
    script = [sys.executable, "-B", str(FORMAL / "prove_guarantees.py")]
    accepted = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "guarantee.json")
        path.write_text(text, encoding="utf-8")
        for command in [[binary, "verify"], script]:
            result = subprocess.run([*command, path], capture_output=True, text=True)
            if "Traceback" in result.stderr:
                sys.exit(result.stderr)
            accepted.append(result.returncode == 0)
    return accepted


def main() -> None:
    binary = sys.argv[1]
    if not all(acceptances(binary, VALID)):
        sys.exit("error: the valid file is refused")
    for piece, fault in FAULTS:
        if any(acceptances(binary, VALID.replace(piece, fault))):
            sys.exit(f"error: a file is accepted with {fault} in place of {piece}")
    print(f"verify and Coq both refuse {len(FAULTS)} faulty files")


if __name__ == "__main__":
    main()
