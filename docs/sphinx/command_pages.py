# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference of the options, from the core's table, and of the command, from its --help."""

from collections.abc import Iterator

from gnuradio import tanner
from help_text import read_help
from markup import Manual, directive, heading, inline, literal, table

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
                  f"| **Values:** {inline(values_of(option))}\n"
                  f"| **Default:** {literal(option.default) if option.default else 'empty'}\n"
                  f"| **Applies to:** {users}"]
    manual.write("api/options.rst", *parts, source="lib/base/option_table.c")
    return "api/options.rst"


def help_from(*words: str) -> Iterator[str]:
    """The help of a command, and then that of each command that it lists."""
    page, call = read_help("tanner", words), " ".join(("tanner", *words))
    yield heading(call, 2 if len(words) > 1 else 1)
    yield directive("code-block:: none", " ".join((call, *page.operands, "[FLAG...]")))
    yield inline(page.description)
    if page.example:
        yield f"Example: {literal(page.example)}"
    flags = [[literal(f"{', '.join(flag.names)} {flag.placeholder}".strip()), inline(flag.text)]
             for flag in page.flags]
    commands = [[literal(name), inline(summary)] for name, summary in page.commands.items()]
    for kind, rows in (("Command", commands), ("Flag", flags)):
        if rows:
            yield table([[kind, "Description"], *rows], "widths: 30 70", "class: fields")
    for name in page.commands:
        yield from help_from(*words, name)


def write_help(manual: Manual) -> str:
    manual.write("api/command.rst", heading("Flags of the command"),
                 inline("This is what `--help` prints for each command."), *help_from(),
                 source="apps")
    return "api/command.rst"
