# SPDX-License-Identifier: GPL-3.0-or-later
"""Completes the manual page with the help of each command.

Usage: write_page.py TANNER FRAME PAGE
"""

from __future__ import annotations

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from help_text import Flag, read_help

# Many commands have the flags under these headings, so the page describes them once.
COMMON = ("Options of the encoder and the decoder", "Flags that say how to read CODE")


def escaped(text: str) -> str:
    """Such that a hyphen or a quote that is copied from the page works in a shell."""
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("^", r"\(ha")
    return r"\&" + re.sub(r"(?<!\w)'|'(?!\w)", r"\\(aq", text)


def bold(text: str) -> str:
    return rf"\fB{escaped(text)}\fR"


def entry(flag: Flag) -> str:
    value = rf" \fI{escaped(flag.placeholder)}\fR" if flag.placeholder else ""
    return f".TP\n{', '.join(map(bold, flag.names))}{value}\n{escaped(flag.text)}"


def sections(program: str, words: list[str], summary: str,
             common: dict[str, list[Flag]]) -> Iterator[str]:
    """Of a command and of those below it. The flags that it leaves out are added to `common`."""
    title = " ".join(["tanner", *words])
    try:
        page = read_help(program, words)
    except subprocess.CalledProcessError as error:
        print(f"The manual page lacks the flags of {title}: {error.stderr}", file=sys.stderr)
        yield f'.SS "{title}"\n{escaped(summary)}\nThis build of gr\\-tanner lacks it.'
        return
    yield f'.SS "{escaped(" ".join([title, *page.operands]))}"\n{escaped(page.description)}'
    if page.example:
        yield f".IP\n.EX\n{escaped(page.example)}\n.EE"
    groups: dict[str, list[Flag]] = {}
    for flag in page.flags:
        if "--help" not in flag.names:
            groups.setdefault(flag.heading, []).append(flag)
    for heading, flags in groups.items():
        if heading in common:
            common[heading] += [flag for flag in flags if flag not in common[heading]]
            names = ", ".join(bold(flag.names[-1]) for flag in flags)
            yield f".PP\n{escaped(heading)} (see COMMON FLAGS):\n{names}."
            continue
        if heading != page.flags[0].heading:
            yield f".PP\n{escaped(heading)}:"
        yield from map(entry, flags)
    for name, text in page.commands.items():
        yield from sections(program, [*words, name], text, common)


def reference(program: str) -> Iterator[str]:
    overview = read_help(program, [])
    yield escaped(overview.description)
    for name, summary in overview.commands.items():
        yield f".TP 12\n{bold(name)}\n{escaped(summary)}"
    yield ".SH OPTIONS"
    yield from map(entry, overview.flags)
    yield ".SH COMMANDS"
    common: dict[str, list[Flag]] = {heading: [] for heading in COMMON}
    for name, summary in overview.commands.items():
        yield from sections(program, [name], summary, common)
    yield '.SH "COMMON FLAGS"'
    for heading, flags in common.items():
        yield f'.SS "{escaped(heading)}"'
        yield from map(entry, flags)


def main(program: str, frame: str, page: str) -> None:
    head, _, tail = re.split(r'(?m)^\.\\" (?:BEGIN|END) .*\n', Path(frame).read_text())
    Path(page).write_text(head + "\n".join(reference(program)) + "\n" + tail)


if __name__ == "__main__":
    main(*sys.argv[1:])
