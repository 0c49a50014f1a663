# SPDX-License-Identifier: GPL-3.0-or-later
"""Packets of bytes over either kind of code, as blocks and on arrays."""

from __future__ import annotations

import os
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._checks import as_bytes, as_floats, as_indices, as_whole, without_nul
from ._keywords import core, takes
from ._options import Tunable, as_mask, to_text
from ._pattern import pattern
from ._status import Reporting, Switchable

_FORMAT = ("puncture", "rates", "order")
_SENDING = (*_FORMAT, "history", "transmissions", "code_key")
_RECEIVING = (*_FORMAT, "memory", "codes", "code_key")
_MASK = core("encoder", only=["puncture"])
_DECODING = core("block_decoder", "stream_decoder",
                 without="ending padding input output span sync known_bits crc")


def take_settings(code: _code.code, keywords: dict[str, Any],
                  names: tuple[str, ...]) -> _bindings.packet_settings:
    """Removes `names` from the keywords, which leaves a decoder's options."""
    settings = _bindings.packet_settings()
    for name in names:
        value = keywords.pop(name, None)
        if value is None or (name == "order" and isinstance(value, str) and not value):
            continue
        if name == "order":
            if isinstance(value, (str, os.PathLike)) and not isinstance(value, pattern):
                value = pattern(code, value)
            if isinstance(value, pattern):
                settings.order_length, value = len(value), value.order
            value = as_indices(name, value).tolist()
        elif name == "puncture":
            value = as_mask(name, value)
        elif name == "rates":
            listed = isinstance(value, (list, tuple, np.ndarray))
            value = ",".join(map(str, value)) if listed else str(value)
        elif name == "codes":
            if not isinstance(value, (list, tuple)):
                raise TypeError(f"codes: found {value!r}; use a list of codes")
            value = [_code.code(each) for each in value]
        elif isinstance(getattr(settings, name), int):
            value = as_whole(name, value)
        elif not isinstance(value, str):
            raise TypeError(f"{name}: found {value!r}; use a string")
        setattr(settings, name, without_nul(name, value) if isinstance(value, str) else value)
    return settings


def _for_encoder(source: _code.Source, keywords: dict[str, Any],
                 *more: str) -> tuple[_code.code, _bindings.packet_settings]:
    code, names = _code.code(source), (*_SENDING, *more)
    settings = take_settings(code, keywords, names)
    if keywords:
        raise ValueError(f"{', '.join(keywords)}: a packet encoder takes only {', '.join(names)}")
    return code, settings


def _for_decoder(source: _code.Source, keywords: dict[str, Any], names: tuple[str, ...]
                 ) -> tuple[_code.code, dict[str, str], _bindings.packet_settings]:
    code = _code.code(source)
    settings = take_settings(code, keywords, names)
    return code, to_text(keywords), settings


@takes(*_SENDING[1:], "backlog", **_MASK)
class packet_encoder(_bindings.packet_encoder, Switchable):
    """A block that encodes packets of 1 to 65,536 bytes, with a header and a CRC-32.

    Each PDU of bytes on the port `in` becomes a PDU of bits on `out`, and one that cannot be sent
    leaves on `failed`. For retransmission (HARQ), connect the decoder's port `feedback` to this
    block's. Both ends must have the same code, `puncture`, `rates` and `order`.
    """

    def __init__(self, code: _code.Source, **settings: Any) -> None:
        backlog = settings.pop("backlog", None)
        super().__init__(*_for_encoder(code, settings))
        if backlog is not None:
            self.set_backlog(as_whole("backlog", backlog))


@takes(*_SENDING[1:], "length_key", **_MASK)
class tagged_packet_encoder(_bindings.tagged_packet_encoder, Switchable):
    """A tanner.packet_encoder whose input and output are tagged streams."""

    def __init__(self, code: _code.Source, **settings: Any) -> None:
        super().__init__(*_for_encoder(code, settings, "length_key"))


@takes(*_RECEIVING[1:], "backlog", **_DECODING)
class packet_decoder(_bindings.packet_decoder, Tunable, Reporting, Switchable):
    """A block that decodes the packets of a tanner.packet_encoder.

    Each PDU of LLRs on the port `in` becomes a PDU of bytes on `out` if its CRC is correct, and
    otherwise leaves on `failed`. The port `feedback` acknowledges each transmission, and the
    transmissions of one packet are soft-combined (HARQ).
    """

    def __init__(self, code: _code.Source, **options: Any) -> None:
        backlog = options.pop("backlog", None)
        super().__init__(*_for_decoder(code, options, _RECEIVING))
        if backlog is not None:
            self.set_backlog(as_whole("backlog", backlog))


@takes(*_RECEIVING[1:], "length_key", **_DECODING)
class tagged_packet_decoder(_bindings.tagged_packet_decoder, Tunable, Reporting, Switchable):
    """A tanner.packet_decoder whose input and output are tagged streams."""

    def __init__(self, code: _code.Source, **options: Any) -> None:
        super().__init__(*_for_decoder(code, options, (*_RECEIVING, "length_key")))


@takes(*_RECEIVING[1:], "frame_start_key", **_DECODING)
class burst_packet_decoder(_bindings.burst_packet_decoder, Tunable, Reporting, Switchable):
    """A tanner.packet_decoder whose input is a continuous stream of LLRs.

    A packet may begin at each tag `frame_start`, and its header says where it ends.
    """

    def __init__(self, code: _code.Source, **options: Any) -> None:
        super().__init__(*_for_decoder(code, options, (*_RECEIVING, "frame_start_key")))


class Packet(NamedTuple):
    """The result of decoding one transmission of a packet."""

    data: bytes
    """The payload. If the header was decoded but `ok` is false, it is the best guess."""
    ok: bool
    """Whether the payload's CRC is correct."""
    reason: str
    """The outcome as one word for programs, such as "ok", "header" or "crc"."""
    detail: str
    """The outcome as a sentence for the user."""
    packet_number: int | None
    """The packet's number, or None if no header was decoded. All the following are then 0."""
    redundancy: int
    """The index of the transmission, which is 0 for the first."""
    size: int
    """The number of LLRs in the transmission, including its header."""
    iterations: int
    """The iterations of the slowest frame or segment."""
    corrected: int
    """The number of payload LLRs whose sign the decoder changed."""


class packet_codec:
    """Encodes and decodes many packets, and soft-combines the transmissions of each (HARQ).

    options: The options of a decoder, and `puncture`, `rates`, `order` and `memory` as in
        tanner.packet_decoder.
    """

    def __init__(self, code: _code.Source, **options: Any) -> None:
        made, texts, settings = _for_decoder(code, options, (*_FORMAT, "memory"))
        self._codec = _bindings.packet_codec(made, texts, settings)
        _code.warn(_bindings.mask_warning(made, settings.puncture))

    def size(self, length: int, redundancy: int = 0) -> int:
        """Returns the number of bits in one transmission of `length` bytes, with its header."""
        return self._codec.size(as_whole("length", length), as_whole("redundancy", redundancy))

    def header_size(self, length: int) -> int:
        """Returns the number of bits in the header of a packet of `length` bytes."""
        return self._codec.header_size(as_whole("length", length))

    def encode(self, data: bytes | ArrayLike, packet_number: int = 0,
               redundancy: int = 0) -> NDArray[np.uint8]:
        """Returns the bits of one transmission. The arguments are as in tanner.encode_packet()."""
        return self._codec.encode(as_bytes(data), as_whole("packet_number", packet_number, 0xFFFF),
                                  as_whole("redundancy", redundancy))

    def decode(self, llrs: ArrayLike) -> Packet:
        """Decodes the transmission that begins at the first LLR, and ignores what follows it."""
        return Packet(*self._codec.decode(as_floats(llrs)))


def _sender(name: str, code: _code.Source, settings: dict[str, Any]) -> packet_codec:
    if others := [keyword for keyword in settings if keyword not in _FORMAT]:
        raise ValueError(f"{', '.join(others)}: {name} takes only {', '.join(_FORMAT)}")
    return packet_codec(code, **settings)


def encode_packet(code: _code.Source, data: bytes | ArrayLike, packet_number: int = 0,
                  redundancy: int = 0, **settings: Any) -> NDArray[np.uint8]:
    """Returns the bits of one transmission of a packet, with its header and CRC.

    For many packets, a tanner.packet_codec is faster.

    data: The payload, of 1 to 65,536 bytes.
    packet_number: A number from 0 to 65,535, by which a decoder recognises a retransmission.
    redundancy: The index of the transmission, which is 0 for the first.
    settings: `puncture`, `rates` and `order`, as in tanner.packet_encoder.
    """
    return _sender("encode_packet", code, settings).encode(data, packet_number, redundancy)


def decode_packet(code: _code.Source, llrs: ArrayLike, **options: Any) -> Packet:
    """Decodes the packet that begins at the first LLR, and ignores what follows it.

    For many packets, or to combine retransmissions, use a tanner.packet_codec.

    options: The options of a decoder, and the encoder's `puncture`, `rates` and `order`.
    """
    if "memory" in options:
        raise ValueError("memory: decode_packet keeps no packet for a later transmission; leave it "
                         "out, or use a packet_codec")
    return packet_codec(code, memory=0, **options).decode(llrs)


def packet_size(code: _code.Source, length: int, redundancy: int = 0, **settings: Any) -> int:
    """Returns the number of bits that tanner.encode_packet() gives for `length` bytes."""
    return _sender("packet_size", code, settings).size(length, redundancy)
