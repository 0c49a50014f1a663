# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoder and decoder objects for gr-fec's wrappers."""

from __future__ import annotations

import operator

from . import _bindings, _code
from ._keywords import core, takes
from ._options import Value, to_text


@takes(**core("encoder", without="ending padding"))
class fec_encoder(_bindings.fec_encoder):
    """The encoder of a block code, for gr-fec's stream, tagged and async wrappers."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes(**core("block_decoder", without="ending padding input output span threads"))
class fec_decoder(_bindings.fec_decoder):
    """The decoder of a block code, for gr-fec's stream, tagged and async wrappers.

    frames: The number of frames that a stream wrapper passes at once. A code that is not
        quasi-cyclic decodes fastest with 64 or more.
    """

    def __init__(self, code: _code.Source, *, frames: int = 1, **options: Value) -> None:
        # The C++ side refuses a bad number.
        super().__init__(_code.code(code), to_text(options),
                         min(max(operator.index(frames), 0), 2**63))
