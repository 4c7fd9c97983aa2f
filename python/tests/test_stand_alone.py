"""certificates/check.py, against `storybound verify`.

The program is the one that STORYBOUND names, or else that of a release build.
"""

import copy
import json
import os
import random
import runpy
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPT = ROOT / "certificates/check.py"
BINARY = os.environ.get("STORYBOUND", ROOT / "target/release/storybound")
ROUNDS = int(os.environ.get("STORYBOUND_ROUNDS", 30))

# An import would leave its bytecode in certificates/, all of which is compiled in.
main = runpy.run_path(str(SCRIPT))["main"]

STORED = sorted(ROOT.glob("certificates/**/*.json"))
STORED += sorted(ROOT.glob("reports/certificates/*.json"))
# Variant files are the one kind that the stand-alone checker does not take.
STORED = [path for path in STORED if not path.name.startswith("variant-")]
SAMPLES = [
    "reports/certificates/tight-k3.json",
    "certificates/forest-2-3-beta-0.9-trap.json",
    "tests/data/certificates/forest-preemptive.json",
    "tests/data/certificates/renewal-k3.json",
    "tests/data/certificates/two-modes-1-2-3.json",
    "tests/data/certificates/mixtures.json",
    "tests/data/certificates/chain-low.json",
    "tests/data/certificates/chain-high.json",
]
TIGHT = (ROOT / SAMPLES[0]).read_text()
STRANGE = [None, True, [], {}, "", "x", -1, "1/0", "1/2/3", "1_0", "\u0661", "1.e0"]


@pytest.fixture
def check(capsys):
    def exit_code_and_proved(path):
        code = main(["--exact", str(path)])
        words = capsys.readouterr().out.split()
        if code < 2:
            assert words[1] == ["valid", "INVALID"][code]
        return code, words[-1] if words else None

    return exit_code_and_proved


def verify(path):
    result = subprocess.run([BINARY, "verify", path, "--json"], capture_output=True)
    proved = json.loads(result.stdout)["proved"]["exact"] if result.stdout else None
    return result.returncode, proved


@pytest.fixture
def compare(check, tmp_path):
    def common_exit_code(document):
        path = tmp_path / "file.json"
        path.write_text(json.dumps(document))
        ours = check(path)
        assert ours == verify(path), document
        return ours[0]

    return common_exit_code


@pytest.mark.parametrize("path", STORED, ids=lambda path: str(path.relative_to(ROOT)))
def test_a_stored_file_proves_just_its_bound(path, check):
    code, proved = check(path)
    assert code == 0
    assert Fraction(proved) == Fraction(json.loads(path.read_text())["bound"])


def places(value):
    """Each list or object within the value, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def mutate(document, rng):
    holder, key = rng.choice(list(places(document)))
    old = holder[key]
    change = rng.choice(["drop", "strange", "repeat", "swap", "near", "near", "near"])
    if change == "drop":
        del holder[key]
    elif change == "strange":
        holder[key] = rng.choice(STRANGE)
    elif isinstance(old, list) and old and change == "repeat":
        old.append(copy.deepcopy(rng.choice(old)))
    elif isinstance(old, list):
        rng.shuffle(old)
    elif isinstance(old, int):
        holder[key] = old + rng.choice([-1, 1])
    elif isinstance(old, str):
        holder[key] = f"{rng.randint(0, 9)}/{rng.randint(4, 9)}"


@pytest.mark.parametrize("sample", SAMPLES)
def test_mutated_files_get_the_verdict_of_verify(sample, compare):
    rng, codes = random.Random(sample), set()
    for _ in range(ROUNDS):
        document = json.loads((ROOT / sample).read_text())
        mutate(document, rng)
        codes.add(compare(document))
    assert {0, 2} <= codes


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_bound_that_is_stronger_by_a_hair_is_invalid(sample, compare, check):
    document = json.loads((ROOT / sample).read_text())
    hair = Fraction(1 if "modes" in document else -1, 10**200)
    document["bound"] = str(Fraction(check(ROOT / sample)[1]) + hair)
    assert compare(document) == 1


@pytest.mark.parametrize(("lags", "code"), [([1, 0], 0), ([2, 0], 2), ([0, 2], 2)])
def test_a_route_of_no_weight_must_be_legal(lags, code, compare):
    document = json.loads((ROOT / SAMPLES[4]).read_text())
    plan = next(plan for plan in document["modes"][0]["plans"] if plan["length"] == 2)
    plan["routes"].append({"weight": 0, "lags": lags})
    assert compare(document) == code


def shares(rng, count):
    weights = [rng.randint(0, 3) for _ in range(count - 1)] + [1]
    return [f"{weight}/{sum(weights)}" for weight in weights]


def value(rng):
    return rng.choice(["1", "1", "1.1", "3/2", "4"])


def random_certificate(rng, lengths):
    def job():
        when = {"arrival": rng.randint(0, 5), "tier": rng.choice([0, 0, 0, 1, 2])}
        return {"length": rng.choice(lengths), "value": value(rng), **when}

    # Instances that are drawn from a few jobs often begin alike.
    pool = [job() for _ in range(6)]
    return {
        "instances": [
            {"weight": weight, "jobs": rng.choices(pool, k=rng.randint(1, 5))}
            for weight in shares(rng, 8)
        ]
    }


def random_forest(rng, lengths):
    def job():
        endless = rng.random() < 0.2
        return {"length": rng.choice(lengths), "value": value(rng), "endless": endless}

    def node(index):
        parent = rng.choice([None, *range(index), *[index - 1] * index])
        jobs = [job() for _ in range(rng.randint(int(parent is None), 2))]
        end = {"weight": value(rng), "flood": rng.choice([None, value(rng)])}
        restart = {"forest": rng.randrange(2), "weight": value(rng)}
        restarts = [restart] * rng.randint(0, 2)
        ends = [end] * rng.randint(int(index == 0), 2)
        return {"parent": parent, "jobs": jobs, "ends": ends, "restarts": restarts}

    def forest():
        potential = sorted(rng.randint(-2, 4) / 8 for _ in range(max(lengths)))
        return {"potential": potential, "nodes": [node(index) for index in range(7)]}

    return {"forests": [forest(), forest()]}


def random_renewal(rng, lengths):
    length = rng.choice(lengths)
    potential = [rng.randint(-4, 1) / 8 for _ in range(length)]
    gaps = shares(rng, rng.randint(1, 7))
    return {"length": length, "gaps": gaps, "potential": potential}


@pytest.mark.parametrize("draw", [random_certificate, random_forest, random_renewal])
def test_random_ceilings_prove_what_verify_says(draw, compare):
    kind = draw.__name__.removeprefix("random_")
    rng = random.Random(kind)
    for _ in range(ROUNDS):
        lengths = rng.sample(range(1, 6), rng.randint(1, 3))
        claim = {
            "format": f"storybound-{kind}",
            "version": 1,
            "beta": rng.choice(["1/3", "1/2", "0.9"]),
            "lengths": lengths,
            "benchmark": rng.choice(["opt", "preemptive"]),
            "bound": "0.9",
        }
        assert compare(claim | draw(rng, lengths)) in (0, 1)


def random_chain(rng):
    lengths, count = rng.sample(range(1, 6), rng.randint(1, 3)), rng.randint(1, 9)

    def node(index):
        # The last share is never 0, so the nodes form a ring.
        targets = [rng.randrange(count), rng.randrange(count), (index + 1) % count]
        steps = zip(targets, shares(rng, 3), strict=True)
        return {
            "length": rng.choice(lengths),
            "rent": f"{rng.randint(10, 14)}/10",
            "pays": [
                {"length": n, "amount": n * rng.randint(8, 11) / 10} for n in lengths
            ],
            "next": [{"node": to, "probability": share} for to, share in steps],
        }

    return {
        "format": "storybound-chain",
        "version": 1,
        "beta": rng.choice(["1/2", "0.85"]),
        "lengths": lengths,
        "benchmark": "preemptive",
        "bound": 10,
        "nodes": [node(index) for index in range(count)],
    }


def test_random_chains_prove_what_verify_says(compare):
    rng = random.Random("chain")
    assert {compare(random_chain(rng)) for _ in range(2 * ROUNDS)} == {0, 1}


@pytest.mark.parametrize(
    ("piece", "fault", "code", "message"),
    [
        ('"bound"', '" Bound": 1, "bound"', 2, "appears twice"),
        ('"bound"', '"note": NaN, "bound"', 2, "NaN is not JSON"),
        ('"bound"', '"\\ud800": 1, "bound"', 2, "not plain ASCII"),
        ('"bound"', 'bound"', 2, "not plain JSON"),
        ('"value"', '"worth"', 2, "instances[0].jobs[0].value: it is missing"),
        ('"bound"', '"bound": "1e999999999", "old"', 3, "bound: the exponent"),
        ('"beta"', '"beta": "1e-30", "old"', 3, "the bits of beta"),
        ('"value"', '"value": "1e900", "old"', 3, "the count of bits in a value"),
        ('"arrival"', '"arrival": 999, "old"', 3, "the count of steps"),
        ('"bound"', f'"note": {"[" * 10**5}{"]" * 10**5}, "bound"', 3, "too deeply"),
        ("{", " " * 2**22 + "{", 3, "the count of bytes"),
    ],
    ids=lambda part: str(part)[:20],
)
def test_a_refusal_says_why(piece, fault, code, message, tmp_path, capsys):
    path = tmp_path / "file.json"
    path.write_text(TIGHT.replace(piece, fault, 1))
    assert main([str(path)]) == code
    printed = capsys.readouterr()
    assert message in printed.err
    assert printed.out == ""


def test_a_game_with_too_many_states_is_refused(check, tmp_path):
    jobs = [{"arrival": n // 2, "length": 1 + n % 4, "value": 1 + n} for n in range(80)]
    game = {"lengths": [1, 2, 3, 4], "instances": [{"weight": 1, "jobs": jobs}]}
    path = tmp_path / "file.json"
    path.write_text(json.dumps(json.loads(TIGHT) | game))
    assert check(path) == (3, None)


def test_a_copy_runs_alone_and_exits_with_the_greatest_code(tmp_path):
    (tmp_path / "check.py").write_bytes(SCRIPT.read_bytes())
    valid = ROOT / SAMPLES[0]
    invalid = ROOT / "tests/data/certificates/invalid-other-gaps.json"
    for files, code in [([valid], 0), ([invalid, valid], 1), (["missing", valid], 2)]:
        command = [sys.executable, "-I", "-S", "check.py", *files]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == code
        assert f"{valid}: valid" in result.stdout
