"""Reading the members of a user's rules as they were meant, or naming the slip."""

import difflib
import inspect
import types
from collections.abc import Callable
from typing import Any

# How alike two names are, by difflib, if one may be a slip for the other.
_NEAR = 0.7


def _refusal(problem: str) -> ValueError:
    return ValueError(f"`rules`: {problem}")


def check(rules: Any) -> None:
    if isinstance(rules, type):
        raise _refusal(f"give an object, as in {rules.__name__}()")
    for name in ("start", "requests", "moves"):
        if not hasattr(rules, name):
            raise _refusal(f"it has no {name}; rules need start, requests and moves")
    for name in ("requests", "moves", "finish"):
        member = getattr(rules, name, None)
        if not (callable(member) or (name == "finish" and member is None)):
            raise _refusal(
                f"{name} is of type {type(member).__name__}; make it a method"
            )


def value_of(rules: Any, name: str) -> Any:
    """An attribute, or what a method of that name returns, as in Rust's trait."""
    member = getattr(rules, name)
    # Any other function may be a state, as in a machine whose states are its methods.
    is_own = inspect.isroutine(member) and member.__name__ in (name, "<lambda>")
    return member() if is_own and _takes(member, 0) else member


def minimize(rules: Any) -> bool:
    if hasattr(rules, "minimize"):
        value = value_of(rules, "minimize")
        if callable(value) or isinstance(value, str):
            raise _refusal(f"minimize is {value!r}; set it to True for costs, or False")
        return bool(value)
    for name in _near_misses(rules, "minimize", "maximize"):
        means_costs = not _bare(name).startswith("max")
        # One that says what holds anyway does no harm, and `minimum = 1` is no flag.
        if value_of(rules, name) is means_costs:
            raise _refusal(
                f"{name} is not read; set minimize = True for costs, or else to False"
            )
    return False


def finish(rules: Any) -> Callable[[int, Any], Any] | None:
    if hasattr(rules, "finish"):
        return rules.finish  # type: ignore[no-any-return]
    methods = [it for _, it in inspect.getmembers(type(rules), inspect.isfunction)]
    for name in _near_misses(rules, "finish", "final"):
        is_a_helper = any(_mentions(it.__code__, name) for it in methods)
        if _takes(getattr(rules, name), 2) and not is_a_helper:
            raise _refusal(
                f"{name} is not called; name it finish, or else set finish = None"
            )
    return None


def _bare(name: str) -> str:
    return name.lower().strip("_").removeprefix("is_")


def _near_misses(rules: Any, *names: str) -> list[str]:
    def is_near(member: str) -> bool:
        word = _bare(member)
        return word.startswith(names) or bool(
            difflib.get_close_matches(word, names, 1, _NEAR)
        )

    return [it for it in dir(rules) if not it.startswith("__") and is_near(it)]


def _mentions(code: types.CodeType, name: str) -> bool:
    inner = (it for it in code.co_consts if isinstance(it, types.CodeType))
    return name in code.co_names or any(_mentions(it, name) for it in inner)


def _takes(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except (TypeError, ValueError):
        return False
    return True
