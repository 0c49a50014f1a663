# SPDX-License-Identifier: GPL-3.0-or-later
"""The core's option table, and keywords turned into the text that the core reads."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Union

import numpy as np

from . import _bindings
from ._checks import without_nul

Value = Union[str, int, float, bool, Sequence[float], None]

# How to read the options that blocks have beside those of the table.
_OWN: dict[str, Callable[[str], Value]] = {
    "demapping": str,
    "gains": lambda text: [float(gain) for gain in text.rstrip(",").split(",")],
    "noise_power": lambda text: text if text == "auto" else float(text),
    "rounds": int,
}


class Option(NamedTuple):
    """Describes one option of the encoders and decoders, or of a design task."""

    name: str
    """The keyword, such as "early_stop"."""
    type: str
    """The kind of value: "choice", "switch", "integer", "number", "numbers" or "text"."""
    default: str
    """The default as text. It is "auto" where it depends on the code or on other options."""
    choices: tuple[str, ...]
    """The words that the option takes. A numeric option takes these as well as numbers."""
    least: float
    """The lowest value of a numeric option."""
    most: float
    """The highest value of a numeric option."""
    applies_to: tuple[str, ...]
    """Which of "encoder", "block_decoder" and "stream_decoder" take the option."""
    help: str
    """A description for the user."""


def options() -> dict[str, Option]:
    """Returns every option of the encoders and decoders by name, with its default and help."""
    return {row[0]: Option(*row) for row in _bindings.option_table()}


def to_text(keywords: Mapping[str, Value]) -> dict[str, str]:
    return {name: _spell(name, value) for name, value in keywords.items()}


def from_text(texts: Mapping[str, str]) -> dict[str, Value]:
    table = options()
    values = {name: _read(option, texts[name]) for name, option in table.items() if name in texts}
    return {**values, **{name: _OWN[name](texts[name]) for name in texts if name not in table}}


class Tunable:
    """For the blocks that are `tunable` in C++."""

    def options(self) -> dict[str, Value]:
        """Returns the options in force, with the value that was chosen for each "auto"."""
        return from_text(_bindings.options_of(self))

    def set_options(self, **changes: Value) -> None:
        """Changes the given options and keeps the others, even while the flowgraph runs.

        Any thread may call this. If an option is refused, it raises a ValueError and changes
        nothing.
        """
        _bindings.set_options(self, to_text(changes))


def _spell(name: str, value: object) -> str:
    if value is None:
        # The core refuses an unknown name, and lists the known ones.
        return options()[name].default if name in options() else ""
    if isinstance(value, (bool, np.bool_)):
        return "on" if value else "off"
    if isinstance(value, (str, int, float, np.integer, np.floating)):
        return without_nul(name, str(value))
    if name == "puncture":
        return as_mask(name, value)
    takes_list = name in options() and options()[name].type == "numbers"
    if takes_list and isinstance(value, (list, tuple, np.ndarray)):
        return ",".join(_spell(name, entry) for entry in np.ravel(value))
    raise TypeError(f"{name}: found {value!r}; use a string, a number, True, False or None")


def join_bits(value: object) -> object:
    """A list or an array of 0 and 1 becomes a string of them. Anything else stays as it is."""
    if isinstance(value, (list, tuple, np.ndarray)) and np.ndim(value) == 1:
        if all(bit in (0, 1) for bit in value):
            return "".join("1" if bit else "0" for bit in value)
    return value


def as_mask(name: str, value: object) -> str:
    if not isinstance(mask := join_bits(value), str):
        raise TypeError(f"{name}: found {value!r}; use a string or a list of 1 and 0, such as "
                        "'111110', or a tanner.pattern")
    return without_nul(name, mask)


def _read(option: Option, text: str) -> Value:
    if option.type == "switch":
        return text == "on"
    if option.type in ("choice", "text") or text in ("auto", *option.choices):
        return text
    if "," in text:
        return [float(entry) for entry in text.split(",")]
    return int(float(text)) if option.type == "integer" else float(text)
