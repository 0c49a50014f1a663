# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem: packets of bytes to samples and back, as blocks and on arrays."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Union

import numpy as np
import pmt  # type: ignore[import]
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._bindings import RADIO_CODE, RADIO_MODULATION, RADIO_SAMPLES, RADIO_SEARCH_RANGE
from ._checks import as_bytes, as_name, as_samples, as_whole
from ._options import Value, to_text

Data = Union[bytes, bytearray, memoryview, NDArray[np.uint8]]

_SENDING = _bindings.transmitter_settings()
_RECEIVING = _bindings.receiver_settings()


class RadioPacket(NamedTuple):
    """A packet that arrived or failed."""

    ok: bool
    """Its CRC holds. If not, `data` is the best guess, or empty for a lost part of a stream."""
    data: bytes
    snr_db: float
    """Es/N0."""
    frequency_offset: float
    """In cycles per sample, or in Hz if the receiver was given its sample_rate."""
    code: str
    modulation: str
    sample: int
    """Where its burst, or the latest frame of its stream, began."""
    sequence: int
    """The number of that burst or frame, modulo 1024."""
    transfer: int | None = None
    """Of a packet that was cut from a file or a byte stream: the number that its sender chose."""
    offset: int | None = None
    """Where its bytes belong in that transfer."""
    is_last: bool = False
    """The transfer ends with it."""


class RadioStatus(NamedTuple):
    """What a receiver has seen. The floats are NaN, and the names empty, until they are known."""

    locked: bool
    """A good header has been heard within the last 65,536 symbols."""
    snr_db: float
    frequency_offset: float
    code: str
    modulation: str
    channel_ber: float
    """The error rate before decoding, in the codewords that decoded."""
    fer: float
    """The error rate after decoding: the share of the codewords that failed."""
    mean_iterations: float
    clock_offset_ppm: float
    is_mirrored: bool
    """I and Q are swapped."""
    is_equalized: bool
    """The signal has echoes."""
    samples: int
    bad_samples: int
    """Those that were NaN or huge, and were taken for 0."""
    headers: int
    packets: int
    failed_packets: int
    bytes: int
    codewords: int
    """Of a stream, its segments."""
    failed_codewords: int
    rescued_codewords: int
    """Those that decoded only after synchronising again with the decoder's help."""
    iterations: int
    channel_bits: int
    corrected_bits: int
    refused_headers: int
    """Good headers that could not be followed, such as those of an unknown code."""
    refusal: str
    """Why the latest was refused."""


def _as_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name}: found {value!r}; use a number")
    return float(value)


def _as_waveform(code: _code.Source, modulation: object,
                 samples_per_symbol: object) -> tuple[_code.code, str, float]:
    return (_code.code(code), as_name("modulation", modulation, RADIO_MODULATION),
            _as_number("samples_per_symbol", samples_per_symbol))


def _as_settings(sample_rate: float, frequency_offset: float, search_range: float,
                 codes: Sequence[_code.Source]) -> _bindings.receiver_settings:
    if not isinstance(codes, (list, tuple)):
        raise TypeError(f"codes: found {codes!r}; use a list of codes")
    settings = _bindings.receiver_settings()
    settings.sample_rate = _as_number("sample_rate", sample_rate)
    settings.frequency_offset = _as_number("frequency_offset", frequency_offset)
    settings.search_range = _as_number("search_range", search_range)
    settings.codes = [_code.code(each) for each in codes]
    return settings


def transmit(data: Data | Iterable[Data], code: _code.Source = RADIO_CODE,
             modulation: str = RADIO_MODULATION,
             samples_per_symbol: float = RADIO_SAMPLES) -> NDArray[np.complex64]:
    """The samples of one packet of up to 65,535 bytes, or of a list of packets.

    A block code sends a burst for each, back to back, and a convolutional code one stream for all.
    modulation: bpsk, qpsk, 8psk, 16qam or 64qam.
    samples_per_symbol: any real number from 2.
    """
    packets: list[Any] = list(data) if isinstance(data, (list, tuple, Iterator)) else [data]
    if any(isinstance(packet, numbers.Number) for packet in packets):
        raise TypeError("data: found a number in place of a packet; use bytes, or a list of them")
    return _bindings.transmit([as_bytes(packet) for packet in packets],
                              *_as_waveform(code, modulation, samples_per_symbol))


class radio_receiver:
    """Receives samples piece by piece. The results do not depend on how they are cut.

    sample_rate: the unit of every frequency. Give it in Hz for Hz; with 1 they are cycles a sample.
    frequency_offset: where the signal is expected.
    search_range: how far from there it may be, to either side, in symbol rates.
    codes: those that may come and are not built in.
    options: the decoder's rule, iterations and window.
    """

    def __init__(self, samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 codes: Sequence[_code.Source] = (), **options: Value) -> None:
        self._core = _bindings.radio_receiver(
            _as_number("samples_per_symbol", samples_per_symbol), to_text(options),
            _as_settings(sample_rate, frequency_offset, search_range, codes))

    def push(self, samples: ArrayLike) -> list[RadioPacket]:
        """The packets that these complex samples complete, the failed ones too."""
        array = np.asarray(samples)
        if array.dtype.kind in "biuf" and array.size > 0:
            raise TypeError(f"samples: found {array.dtype} values; use complex ones. Where I and Q "
                            "alternate, samples[0::2] + 1j * samples[1::2] makes them")
        return [RadioPacket(**fields) for fields in self._core.push(as_samples("samples", samples))]

    def finish(self) -> list[RadioPacket]:
        """Ends the input, and gives what can still be decoded. Another recording may follow."""
        return [RadioPacket(**fields) for fields in self._core.finish()]

    def status(self) -> RadioStatus:
        """What it has seen since it was made."""
        return RadioStatus(**self._core.status())


def receive(samples: ArrayLike, samples_per_symbol: float = RADIO_SAMPLES,
            **settings: Any) -> list[RadioPacket]:
    """The packets in a whole recording, the failed ones too. It takes radio_receiver's keywords."""
    listener = radio_receiver(samples_per_symbol, **settings)
    return listener.push(samples) + listener.finish()


class transmitter(_bindings.transmitter):
    """PDUs of bytes on `in`, and the bytes of an optional input, become samples.

    A block code sends each packet as a burst, with the tags tx_sob, tx_eob and `length_key`. A
    convolutional code sends one stream, with idle fill while the source is silent.

    modulation: bpsk, qpsk, 8psk, 16qam or 64qam.
    samples_per_symbol: any real number from 2.
    backlog: the bytes of PDUs that may wait, or 0 for no limit. Those beyond it leave on `failed`.
    transfer: tells the byte input from other senders'. Without one, each run draws a random number.
    """

    def __init__(self, code: _code.Source = RADIO_CODE, modulation: str = RADIO_MODULATION,
                 samples_per_symbol: float = RADIO_SAMPLES, *,
                 length_key: str = _SENDING.length_key, backlog: int = _SENDING.backlog,
                 transfer: int | None = None) -> None:
        settings = _bindings.transmitter_settings()
        settings.length_key = as_name("length_key", length_key, _SENDING.length_key)
        settings.backlog = as_whole("backlog", backlog)
        settings.transfer = None if transfer is None else as_whole("transfer", transfer, 2**32 - 1)
        super().__init__(*_as_waveform(code, modulation, samples_per_symbol), settings)

    def set_code(self, code: _code.Source) -> None:
        """Changes the code from the next packet on, also while running."""
        super().set_code(_code.code(code))

    def set_modulation(self, modulation: str) -> None:
        """Changes the modulation from the next packet on, also while running."""
        super().set_modulation(as_name("modulation", modulation, RADIO_MODULATION))


class receiver(_bindings.receiver):
    """Samples become PDUs on `out` and `failed`, whatever their code and modulation.

    Output 0 has the bytes of the good packets, and output 1 the symbols; both are optional. The
    port `status` gives a dictionary of RadioStatus's fields every `status_interval` symbols, and at
    each change of lock. The other keywords are those of radio_receiver.
    """

    def __init__(self, samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 codes: Sequence[_code.Source] = (),
                 status_interval: int = _RECEIVING.status_interval, **options: Value) -> None:
        settings = _as_settings(sample_rate, frequency_offset, search_range, codes)
        settings.status_interval = as_whole("status_interval", status_interval)
        super().__init__(_as_number("samples_per_symbol", samples_per_symbol), to_text(options),
                         settings)

    def status(self) -> RadioStatus:
        """What it has seen since it was made."""
        return RadioStatus(**pmt.to_python(_bindings.receiver_status(self)))
