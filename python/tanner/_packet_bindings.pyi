# SPDX-License-Identifier: GPL-3.0-or-later
from typing import overload

import numpy as np
from numpy.typing import NDArray

from ._bindings import code

_Bits = NDArray[np.uint8]
_Soft = NDArray[np.float32]
_Options = dict[str, str]

class settings:
    puncture: str
    rates: str
    order: list[int]
    order_length: int
    history: int
    transmissions: int
    memory: int
    codes: list[code]
    code_key: str
    length_key: str
    frame_start_key: str

class codec:
    def __init__(self, made: code, options: _Options, link: settings, /) -> None: ...
    def size(self, length: int, redundancy: int, /) -> int: ...
    def header_size(self, length: int, /) -> int: ...
    def encode(self, data: bytes, number: int, redundancy: int, /) -> _Bits: ...
    def decode(
        self, soft: _Soft, /
    ) -> tuple[bytes, bool, str, str, int | None, int, int, int, int]: ...

class _Encoder:
    def __init__(self, made: code, link: settings, /) -> None: ...

class _Decoder:
    def __init__(self, made: code, options: _Options, link: settings, /) -> None: ...

class packet_encoder(_Encoder): ...
class tagged_packet_encoder(_Encoder): ...
class packet_decoder(_Decoder): ...
class tagged_packet_decoder(_Decoder): ...
class burst_packet_decoder(_Decoder): ...

class matching:
    k: int
    n: int
    words: int
    code_name: str
    positions: NDArray[np.uint32]
    @overload
    def __init__(self, payload_bits: int, rate: str, symbol_bits: int, /) -> None: ...
    @overload
    def __init__(
        self, made: code, message_bits: int, sent_bits: int, blocks: int, bits_per_symbol: int,
        layers: int, buffer: int, versions: list[int], /
    ) -> None: ...

def segment(bits: int, rate: float, /) -> tuple[str, int, int]: ...
def encode_matched(rule: matching, bits: _Bits, /) -> _Bits: ...
def decode_matched(
    transmissions: list[tuple[matching, _Soft]], options: _Options, /
) -> tuple[_Bits, list[list[int]]]: ...

class matched_encoder:
    def __init__(self, rule: matching, frame_start_key: str, /) -> None: ...

class matched_decoder:
    def __init__(self, rule: matching, options: _Options, frame_start_key: str, /) -> None: ...
