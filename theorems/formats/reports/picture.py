"""The picture of a result, as `Result.figure` returns it."""

from __future__ import annotations

import os
from pathlib import Path

from theorems.core.result import Result
from theorems.errors import InputError
from theorems.files import write_atomically
from theorems.formats.reports.panels import panels_of
from theorems.formats.reports.raster import png
from theorems.formats.reports.svg import document


class Picture:
    """A labelled figure; for a `partial` result, two side by side. It shows itself in a notebook."""

    def __init__(self, result: Result) -> None:
        self._panels = panels_of(result)
        self._title = result.claim

    def svg(self) -> str:
        """The picture as the text of an SVG file."""
        return document(self._panels, self._title)

    def png(self) -> bytes:
        """The picture as the bytes of a PNG file."""
        return png(self._panels)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write SVG or PNG, as the name ends. The file appears whole or not at all."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".png"):
            raise InputError("a figure's file name must end in .svg or .png", str(path))
        write_atomically(path, self.svg() if suffix == ".svg" else self.png())

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<picture of {self._title}>"
