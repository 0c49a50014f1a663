# SPDX-License-Identifier: GPL-3.0-or-later
"""Shows what a block's **options stand for: in help(), and in the package's type stub."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from . import _bindings
from ._options import Option, from_text, options

Block = TypeVar("Block", bound=type)


class Keyword(NamedTuple):
    annotation: str
    default: object
    help: str


def _key(tag: str, default: str | None = None) -> Keyword:
    return Keyword("str", tag if default is None else default,
                   f"The key of the tag {tag}. An empty key turns that tag off.")


_PACKETS = _bindings.packet_settings()

# The keywords that blocks have beside the options of the core's table.
OWN = {
    **{f"{tag}_key": _key(tag) for tag in ("frame_start", "burst_end", "code", "noise_power")},
    "length_key": Keyword("str | None", None, "The key of the tag that gives a packet's length."),
    "packed": Keyword("bool", False, "The message is packed bytes, most significant bit first."),
    "packed_output": Keyword("bool", False, "The encoded bits are packed bytes."),
    "announce": Keyword("bool", False, "Tags each change of a setting, so that the matching block "
                        "at the receiving end changes at the same item."),
    "demapping": Keyword("Literal['exact', 'max-log']", "exact",
                         "The max-log approximation is faster than exact demapping."),
    "window": Keyword("int", 2048, "The number of symbols for each estimate of gain and noise."),
    "randomizer": Keyword("Literal['ccsds-255', 'ccsds-131071']", "ccsds-255",
                          "The sequence of the CCSDS randomiser, named by its period in bits."),
    "lead_in": Keyword("int", 0, "The number of idle bits before a burst."),
    "lead_out": Keyword("int", 0, "The number of idle bits after a burst."),
    "threshold": Keyword("float", 0, "The lowest correlation that counts as a marker, up to 1. "
                         "With 0, noise gives a few false markers in a million positions."),
    "rounds": Keyword("int", _bindings.ROUNDS, "The most rounds (outer iterations), each of which "
                      "runs the demapper or detector and then the decoder."),
    "passes": Keyword("int", _bindings.PASSES, "The number of detector passes in each round."),
    "interleaver": Keyword("str", "random",
                           "The kind of the transmitter's tanner.interleaver, or 'none'."),
    "columns": Keyword("int", 0, "The number of columns of a block interleaver."),
    "seed": Keyword("int", 0, "The seed of the interleavers, which must be the same at both ends."),
    "gains": Keyword("float | Sequence[float] | Literal['stream']", 1, "One channel gain for all "
                     "users, one for each user, or 'stream' for a second input that has a vector "
                     "of the users' gains for each chip."),
    "rates": Keyword("str | Sequence[str]", "", "Decreasing code rates such as '5/6,2/3,1/2', for "
                     "HARQ with incremental redundancy instead of a puncture mask."),
    "order": Keyword("_code.Path | Sequence[int] | None", None, "The order in which the rates "
                     "puncture bits: a pattern file, a tanner.pattern, or a list of positions."),
    "history": Keyword("int", _PACKETS.history,
                       "The number of packets that are kept for retransmission."),
    "transmissions": Keyword("int", _PACKETS.transmissions,
                             "The number of transmissions after which a packet is given up."),
    "memory": Keyword("int", _PACKETS.memory, "The number of bytes in which the LLRs of failed "
                      "packets wait to be combined with a retransmission."),
    "codes": Keyword("Sequence[_code.Source]", (),
                     "Other codes that packets may use without naming them in their metadata."),
    "backlog": Keyword("int", 256 << 20, "The most bytes of PDUs that may wait; 0 for no limit."),
}
STREAM_KEYS = ("frame_start_key", "burst_end_key")


def _of_option(option: Option) -> Keyword:
    words = [*option.choices, *(["auto"] if option.default == "auto" else [])]
    kinds = {"switch": ["bool"], "text": ["str", "Sequence[int]"], "integer": ["int"],
             "number": ["float"], "numbers": ["float", "Sequence[float]"],
             "choice": ["int"] if any(map(str.isdigit, words)) else []}[option.type]
    if words:
        kinds.append(f"Literal{list(dict.fromkeys(words))}")
    return Keyword(" | ".join([*kinds, "None"]),
                   from_text({option.name: option.default})[option.name], option.help)


def core(*users: str, only: Iterable[str] | None = None, without: str = "") -> dict[str, Keyword]:
    """The options of the table that apply to one of the users."""
    return {name: _of_option(option) for name, option in options().items()
            if set(users) & set(option.applies_to) and name not in without.split()
            and (only is None or name in only)}


def takes(*names: str, **table: Keyword) -> Callable[[Block], Block]:
    """Decorates a block whose ** takes these keywords of OWN, and those that core() gives."""
    keywords = {**table, **{name: OWN[name] for name in names}}

    def describe(block: Any) -> Any:
        _, *named, _ = inspect.signature(block.__init__).parameters.values()
        block.__signature__ = inspect.Signature([*named, *(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=keyword.default,
                              annotation=keyword.annotation)
            for name, keyword in keywords.items())])
        lines = (textwrap.fill(f"{name}: {keyword.help}", 92, subsequent_indent="    ")
                 for name, keyword in keywords.items())
        block.__doc__ = "\n".join([inspect.cleandoc(block.__doc__ or ""), "", *lines])
        block.__init__.__doc__ = "The documentation of the class lists the keywords."
        return block

    return describe
