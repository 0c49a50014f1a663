# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the plain text of docstrings, forms and help into reStructuredText, and collects pages."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CODE = re.compile(r"(`[^`]+`|(?<![\w-])tanner(?:\.\w+)+(?:\(\))?)")


class Manual:
    """The folder that Sphinx reads, and the faults that were found in writing it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.faults: list[str] = []
        # For a path in the repository, the page that a link to it leads to.
        self.pages: dict[str, str] = {}

    def write(self, name: str, *parts: str, source: str = "") -> None:
        """Writes a page. A Markdown link to the path `source` will lead to it."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n\n".join(filter(None, parts)) + "\n", "utf-8")
        if source:
            self.pages[source] = name

    def require(self, documentation: str | None, what: str) -> str:
        if not (documentation and documentation.strip()):
            self.faults.append(f"{what} has no documentation")
        return documentation or ""


def slug(words: str) -> str:
    return re.sub(r"\W+", "-", words.lower()).strip("-")


def literal(code: object) -> str:
    return f"``{code}``"


def inline(plain: str) -> str:
    """Backticks mark code, a name such as tanner.code is a link, and all else is as it stands."""
    def convert(piece: str) -> str:
        name = piece.strip("`")
        if not CODE.fullmatch(piece):
            return re.sub(r"([\\*|_`])", r"\\\1", piece)
        if re.fullmatch(r"tanner(\.\w\w+)+(\(\))?", name):
            return rf"\ :py:obj:`{name} <gnuradio.{name.removesuffix('()')}>`\ "
        return rf"\ {literal(name)}\ "

    text = "".join(map(convert, CODE.split(" ".join(plain.split()))))
    return text.removeprefix("\\ ").removesuffix("\\ ")


def heading(title: str, level: int = 0) -> str:
    return f"{inline(title)}\n{'=-~'[level] * len(inline(title))}"


def directive(head: str, *body: str, options: Sequence[str] = ()) -> str:
    lines = "".join(f":{option}\n" for option in options) + "\n" + "\n\n".join(filter(None, body))
    return f".. {head}\n{textwrap.indent(lines, '   ')}"


def contents(pages: Iterable[str], *options: str) -> str:
    return directive("toctree::", "\n".join(pages), options=options or ["maxdepth: 1"])


def table(rows: Iterable[Sequence[str]], *options: str) -> str:
    """The first row is the head. A cell may hold several paragraphs."""
    lines = (("* - " if column == 0 else "  - ") + cell.replace("\n", "\n    ")
             for row in rows for column, cell in enumerate(row))
    return directive("list-table::", "\n".join(lines), options=["header-rows: 1", *options])
