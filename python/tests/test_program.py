"""The ``storybound`` command that the package installs."""

import json
import signal
import subprocess
import sysconfig
from pathlib import Path

PROGRAM = Path(sysconfig.get_path("scripts")) / "storybound"
# Only a hang takes this long.
PATIENCE = 300


def storybound(line):
    command = [PROGRAM, *line.split()]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)


def test_it_prints_its_result():
    done = storybound("game -k 3 -b 1/2 --json")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["value"]["exact"] == "49/76"
    assert "Usage: storybound" in storybound("--help").stdout


def test_bad_input_gets_its_exit_code_and_no_traceback():
    done = storybound("game -k 3 -b 2")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("error: --beta")


def test_ctrl_c_ends_it_while_it_waits_for_input():
    command = [PROGRAM, "run", "/dev/stdin", "-b", "1/2"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes) as process:
        # This is more than a pipe holds, so the command is reading by its end.
        process.stdin.write(b"\n" * 2**20)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) in (130, -signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
