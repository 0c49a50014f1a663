# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference of the options, from the core's table, and of the command, from its --help."""

import os
import re
import subprocess
from collections.abc import Iterator

from gnuradio import tanner
from markup import Manual, directive, heading, inline, literal

KINDS = {"switch": "`on` or `off`, which in Python is `True` or `False`", "text": "text",
         "integer": "a whole number", "number": "a number", "numbers": "one or more numbers"}


def values_of(option: tanner.Option) -> str:
    """Says in plain text what an option takes."""
    words = [f"`{word}`" for word in dict.fromkeys(
        [*(["auto"] if option.default == "auto" else []), *option.choices])]
    if option.type == "choice":
        return ", ".join(words)
    limits = f" from {option.least:.10g} to {option.most:.10g}" * (option.least != option.most)
    return ", or ".join([KINDS[option.type] + limits, *words])


def write_options(manual: Manual) -> str:
    parts = [heading("Encoder and decoder options"), inline(
        "An option has the same name everywhere: as a keyword in Python, in `tanner_options_set()` "
        "in C, and in an `option_map` in C++. The command spells `early_stop` as `--early-stop`, "
        "and GRC as Early Stop. An option that does not suit the code or the other options is "
        "refused. tanner.options() returns this table.")]
    for name, option in sorted(tanner.options().items()):
        users = ", ".join(user.replace("_", " ") for user in option.applies_to)
        parts += [heading(f"`{name}`", 1), inline(manual.require(option.help, f"option {name}")),
                  f":Values: {inline(values_of(option))}\n"
                  f":Default: {literal(option.default) if option.default else 'empty'}\n"
                  f":Applies to: {users}"]
    manual.write("api/options.rst", *parts, source="lib/base/option_table.c")
    return "api/options.rst"


def help_from(*words: str) -> Iterator[str]:
    """The help of a command, and then that of each command that it lists."""
    text = subprocess.check_output([*words, "--help"], text=True,
                                   env={**os.environ, "COLUMNS": "100"})
    yield heading(" ".join(words), 2 if len(words) > 2 else 1)
    yield directive("code-block:: none", text)
    if re.match(r"(?i)usage: .*(COMMAND|TASK \[CODE\]|\.\.\.$)", text.partition("\n")[0]):
        for name in re.findall(r"(?m)^ {2,4}([a-z]\w*) .* ", text):
            yield from help_from(*words, name)


def write_help(manual: Manual) -> str:
    manual.write("api/command.rst", heading("Flags of the command"),
                 inline("This is what `--help` prints for each command."), *help_from("tanner"),
                 source="apps")
    return "api/command.rst"
