import doctest
import inspect
import subprocess
import sys

import pytest

import storybound as sb

PUBLIC = [getattr(sb, name) for name in sb.__all__]
FUNCTIONS = [item for item in PUBLIC if inspect.isfunction(item)]
CLASSES_WITH_EXAMPLES = [
    item for item in PUBLIC if inspect.isclass(item) and ">>>" in item.__doc__
]


@pytest.mark.parametrize(
    "item", [sb, *FUNCTIONS, *CLASSES_WITH_EXAMPLES], ids=lambda item: item.__name__
)
def test_the_example_prints_what_is_shown(item):
    parser = doctest.DocTestParser()
    example = parser.get_doctest(item.__doc__, {"sb": sb}, item.__name__, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried > 0 and failed == 0


def test_the_reference_has_every_name_and_attribute(tmp_path):
    command = [sys.executable, "-m", "pdoc", "storybound", "-o", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.stderr == ""
    page = (tmp_path / "storybound.html").read_text(encoding="utf-8")
    names = list(sb.__all__)
    for item in PUBLIC:
        if inspect.isclass(item) and issubclass(item, sb.Result):
            assert item is sb.Result or item.__bases__[0] in PUBLIC
            names += [f"{item.__name__}.{it}" for it in vars(item) if it[0] != "_"]
    assert [name for name in names if f'id="{name}"' not in page] == []
    # That is how pdoc shows an attribute that it takes for a method.
    assert ">unknown<" not in page
