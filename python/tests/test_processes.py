"""Pools of processes, forks, Ctrl-C and exits."""

import multiprocessing
import os
import pickle
import subprocess
import sys
import textwrap
import threading
import time
from fractions import Fraction

import pytest

import storybound as sb

# Only a hang takes this long.
PATIENCE = 300


def shortest_first(turn):
    return min(turn.pending, key=lambda job: job.length)


def sweep(k):
    built_in = sb.search("greedy", k, 0.5, jobs=3, horizon=3)
    own = sb.search(shortest_first, k, 0.5, jobs=2, horizon=2)
    return built_in, own, sb.bounds(k, [0.2, 0.4]), sb.conjecture(k, 0.5)


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork")
def test_a_forked_child_computes_after_its_parent_has():
    here = sweep(2)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        there = pool.map_async(sweep, [2, 3]).get(PATIENCE)
    assert [str(result) for result in there[0]] == [str(result) for result in here]
    assert there[1][0].ratio == Fraction(1, 4)
    assert sb.verify(there[1][3].certificate).bound == Fraction(7, 12)


def test_results_survive_pickling_with_their_plots(tmp_path):
    for result in [*sweep(3), sb.game(3, 0.5), sb.design([2, 3], 0.5, modes=1)]:
        copy = pickle.loads(pickle.dumps(result))
        assert (type(copy), copy.data) == (type(result), result.data)
        assert copy._repr_html_() == result._repr_html_()
    copy.plot(tmp_path / "copy.pdf")
    result.plot(tmp_path / "own.pdf")
    assert (tmp_path / "copy.pdf").read_bytes() == (tmp_path / "own.pdf").read_bytes()
    assert copy.certificate == result.certificate


def run_script(script):
    """A hang or an abort must not take the tests with it."""
    command = [sys.executable, "-W", "ignore", "-c", textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


@pytest.mark.parametrize("call", ["run([(0, 1, 1)], 0.5, f)", "search(f, 2, 0.5)"])
@pytest.mark.parametrize("step", ["pass", "time.sleep(0.01)"])
def test_ctrl_c_stops_a_turn_that_never_ends(call, step):
    printed = run_script(f"""
        import os, signal, threading, time, storybound
        ended = threading.Event()

        def f(turn):
            try:
                os.kill(os.getpid(), signal.SIGINT)
                while True:
                    {step}
            finally:
                ended.set()

        try:
            storybound.{call}
        except KeyboardInterrupt:
            print(ended.wait({PATIENCE}), storybound.game(3, 0.5).value)
    """)
    assert printed == ["True", "49/76"]


def test_python_exits_while_a_turn_swallows_every_exception():
    printed = run_script("""
        import contextlib, threading, time, storybound
        began = threading.Event()

        def f(turn):
            began.set()
            while True:
                with contextlib.suppress(BaseException):
                    time.sleep(0.001)

        def work():
            storybound.run([(0, 1, 1)], 0.5, f)

        threading.Thread(target=work, daemon=True).start()
        print(began.wait())
    """)
    assert printed == ["True"]


@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork")
def test_a_fork_waits_while_another_threads_arguments_are_converted(tmp_path):
    """That is where pyo3 takes the locks that a child could never get."""
    began, ended = threading.Event(), threading.Event()

    class SlowPath:
        def __fspath__(self):
            began.set()
            time.sleep(0.3)
            ended.set()
            return str(tmp_path / "file")

    other = threading.Thread(target=sb.Certificate("{}").save, args=[SlowPath()])
    other.start()
    began.wait()
    child = os.fork()
    if child == 0:
        os._exit(0 if ended.is_set() and sb.game(2, 0.5).agrees else 1)
    other.join()
    assert os.waitpid(child, 0)[1] == 0
