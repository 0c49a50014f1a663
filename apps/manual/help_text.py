# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads what `tanner ... --help` prints, in the layout of help.cc or that of Python's argparse.

The manual page and the shell's completion know the commands and their flags only from here.
"""

from __future__ import annotations

import os
import re
import subprocess
from collections.abc import Sequence
from typing import NamedTuple


class Flag(NamedTuple):
    names: list[str]
    placeholder: str
    text: str
    heading: str


class Help(NamedTuple):
    operands: list[str]
    """As in the usage line, with their brackets."""
    description: str
    example: str
    commands: dict[str, str]
    """The summary of each command that can follow."""
    flags: list[Flag]


def output_of(*call: str) -> str:
    # With so many columns, no line is wrapped.
    return subprocess.run(call, env={**os.environ, "COLUMNS": "10000"}, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, check=True).stdout


def read_help(program: str, words: Sequence[str]) -> Help:
    """Raises CalledProcessError for a command that this build lacks."""
    usage, description, *blocks = output_of(program, *words, "--help").split("\n\n")
    operands = re.sub(r"\[(-[^]]*|FLAG\.\.\.)\]| \.\.\.$", "", usage).split()[2 + len(words):]
    example, commands, flags = "", {}, []
    for block in blocks:
        # argparse puts the text below a long label.
        heading, *rows = re.sub(r"\n {6,}", "  ", block).splitlines()
        if heading.startswith("Example: "):
            example = heading.removeprefix("Example: ")
        elif sentence := re.match(r"--\w+", heading):
            flags.append(Flag([sentence[0]], "", heading, "Flags"))
        for row in rows:
            label, _, text = (part.strip() for part in row.strip().partition("  "))
            if label.startswith("-"):
                placeholder = label.split(", ")[-1].partition(" ")[2]
                names = [form.split()[0] for form in label.split(", ")]
                flags.append(Flag(names, placeholder, text, heading.rstrip(":")))
            elif text:
                commands[label.split()[0]] = text
    return Help(operands, description.strip(), example, commands, flags)
