"""What all results share: their JSON, text and plot, here or after pickling."""

from __future__ import annotations

import base64
import html
import json
import os
import warnings
from functools import cached_property
from typing import Any, TypeVar, cast, get_args

from . import _core
from ._numbers import decoded

T = TypeVar("T")

# A notebook shows a text of up to this many lines whole, and otherwise its beginning.
_WHOLE_LINES = 40
_FIRST_LINES = 24
# Some notebook themes give <pre> the page's own font, which puts columns out of line.
_TEXT_STYLE = (
    "font-family: 'DejaVu Sans Mono', Menlo, Consolas, monospace; "
    "white-space: pre; overflow-x: auto"
)


class _Copy:
    """An answer's views, taken out of the core so that they can be pickled."""

    def __init__(self, answer: _core.Answer) -> None:
        self._json = answer.json()
        self._text = answer.text()
        self._certificate = answer.certificate()
        self._evidence = answer.evidence()
        self._guarantee = answer.guarantee()
        self._plots: dict[str, bytes] = {}
        self._no_plot = "a pickled result keeps its plot only as .svg and .pdf"
        try:
            self._plots = {".svg": answer.svg().encode(), ".pdf": answer.pdf()}
        except ValueError as refusal:
            self._no_plot = str(refusal)

    def json(self) -> str:
        return self._json

    def text(self) -> str:
        return self._text

    def certificate(self) -> str | None:
        return self._certificate

    def evidence(self) -> str | None:
        return self._evidence

    def guarantee(self) -> str | None:
        return self._guarantee

    def _plot(self, ending: str) -> bytes:
        if ending not in self._plots:
            raise ValueError(self._no_plot)
        return self._plots[ending]

    def svg(self) -> str:
        return self._plot(".svg").decode()

    def save_plot(self, path: str | os.PathLike[str]) -> list[str]:
        _, ending = os.path.splitext(path)
        _core.write(path, self._plot(ending.lower()))
        return []

    def export(self, path: str | os.PathLike[str]) -> None:
        raise ValueError(f"cannot write {path}: export a result before it is pickled")


class Key(cached_property[T]):
    """An attribute that is the JSON key of the same name."""

    def __init__(self) -> None:
        def read(result: Result) -> T:
            return cast(T, result.data.get(str(self.attrname)))

        super().__init__(read)

    def __set_name__(self, owner: type, name: str) -> None:
        super().__set_name__(owner, name)
        # The reference takes a property's type from its function.
        (kind,) = get_args(vars(self)["__orig_class__"])
        self.func.__annotations__ = {"return": kind}


class Result:
    """What all results share."""

    def __init__(self, answer: _core.Answer) -> None:
        self._answer: _core.Answer | _Copy = answer
        for warning in answer.warnings():
            warnings.warn(warning, stacklevel=3)

    def __getstate__(self) -> dict[str, _Copy]:
        answer = self._answer
        return {"_answer": answer if isinstance(answer, _Copy) else _Copy(answer)}

    @cached_property
    def data(self) -> dict[str, Any]:
        """All of the command's JSON. A number is a ``Fraction`` or an ``Enclosure``."""
        fields: dict[str, Any] = json.loads(self._answer.json(), object_hook=decoded)
        return fields

    @property
    def assumptions(self) -> list[dict[str, Any]]:
        """For each ``algorithm`` in Python: what was ``assumed`` of it, whether
        ``shortcuts`` were taken, and how many ``plain_plays`` and ``plain_calls``
        checked that.
        """
        return list(self.data.get("assumptions", ()))

    def svg(self) -> str:
        """The plot, as an SVG document."""
        return self._answer.svg()

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Writes the plot to an ``.svg``, ``.pdf`` or ``.png`` file."""
        for warning in self._answer.save_plot(path):
            warnings.warn(warning, stacklevel=2)

    def __repr__(self) -> str:
        return self._answer.text().rstrip()

    def _repr_html_(self) -> str:
        lines = repr(self).splitlines()
        if len(lines) > _WHOLE_LINES:
            rest = f"… {len(lines) - _FIRST_LINES} more lines; print() shows them"
            lines = [*lines[:_FIRST_LINES], rest]
        escaped = html.escape("\n".join(lines))
        text = f'<pre style="{_TEXT_STYLE}">{escaped}</pre>'
        try:
            picture = base64.b64encode(self.svg().encode()).decode()
        except ValueError:
            # Some results are too large to draw.
            return text
        source = f"data:image/svg+xml;base64,{picture}"
        return f'{text}<img alt="A plot of this result" src="{source}">'
