# SPDX-License-Identifier: GPL-3.0-or-later
"""The program behind `tanner --complete LINE`, which the completions of bash and zsh call.

It prints a word on each line that can complete LINE, and FILES if a file's name can too. For
`--flag=value` those are the values alone.
"""

from __future__ import annotations

import re
import shlex
import subprocess
import sys

from help_text import Help, output_of, read_help

FILES = ":files"
# Of the library's options, those that take a file's name are among the ones that take any TEXT.
FILE_PLACEHOLDERS = ("CODE", "FILE", "IN", "OUT", "IQ", "TEXT")


def split(line: str) -> list[str]:
    """The last word is the one to complete. It may be empty, or within an open quote."""
    for closing in ("", "'", '"'):
        try:
            *words, last = shlex.split(f"{line}x{closing}")
        except ValueError:
            continue
        return [*words, last[:-1]]
    return [""]


def values_of(program: str, placeholder: str, text: str) -> list[str]:
    values = placeholder.split("|") if "|" in placeholder else []
    for listed in re.findall(r"(?:One of|Also takes): (.*?)\.(?: |$)", text):
        values += listed.split(", ")
    values += re.findall(r"Default: (auto)\.", text)
    if placeholder == "CODE":
        values += output_of(program, "codes").split()
        values += re.findall(r"CODE may also be '(.*?)'", text)
    return values + [FILES] * (placeholder in FILE_PLACEHOLDERS)


def complete(program: str, page: Help, before: list[str], word: str) -> list[str]:
    with_value = {name: flag for flag in page.flags if flag.placeholder for name in flag.names}
    if word.startswith("--") and "=" in word:
        name, _, word = word.partition("=")
        before = [*before, name]
    previous = before[-1] if before else ""
    if previous in with_value:
        found = values_of(program, with_value[previous].placeholder, with_value[previous].text)
    else:
        operands = [each.strip("[].") for each in page.operands]
        given = sum(not re.match(r"-.|\d?[<>]", each) and lead not in (*with_value, "<", ">")
                    for lead, each in zip(["", *before], before))
        if page.operands and page.operands[0].endswith("..."):
            given = 0
        if word.startswith("-") or given >= len(operands):
            found = [name for flag in page.flags for name in flag.names if name.startswith("--")]
        elif page.commands:
            found = [] if before else list(page.commands)
        else:
            found = values_of(program, operands[given], page.description)
    return [each for each in dict.fromkeys(found) if each == FILES or each.startswith(word)]


def main(program: str, line: str) -> None:
    *before, word = split(line)
    before = before[2:] if before[1:2] == ["help"] else before[1:]
    command: list[str] = []
    try:
        page = read_help(program, command)
        while before and before[0] in page.commands:
            command.append(before.pop(0))
            page = read_help(program, command)
        print(*complete(program, page, before, word), sep="\n")
    except subprocess.CalledProcessError:
        print(FILES)


if __name__ == "__main__":
    main(*sys.argv[1:])
