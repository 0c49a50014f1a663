# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem, and the receivers of DVB-S2 and CCSDS, as blocks and on arrays."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Union

import numpy as np
import pmt  # type: ignore[import]
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._bindings import (CCSDS_ROLL_OFF, RADIO_CODE, RADIO_MODULATION, RADIO_SAMPLES,
                        RADIO_SEARCH_RANGE)
from ._checks import as_bytes, as_name, as_samples, as_switch, as_whole
from ._keywords import core, takes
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
    margin_db: float = math.nan
    """Of DVB-S2, like all that follow: snr_db less the standard's threshold for `modcod`."""
    modcod: str = ""
    """That of the latest frame but a dummy, such as "QPSK 1/2"."""
    is_short: bool = False
    has_pilots: bool = False
    roll_off: float = math.nan
    dummy_frames: int = 0
    bch_corrections: int = 0
    generic_frames: int = 0
    """Good frames that gave nothing because they hold no transport stream."""
    other_frames: int = 0
    """Good frames of the streams that are not selected."""
    stream: int | None = None
    """Of several streams, the one that is given."""
    streams: tuple[int, ...] = ()
    """All that have been seen."""


def _as_number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name}: found {value!r}; use a number")
    return float(value)


def _as_waveform(code: _code.Source, modulation: object,
                 samples_per_symbol: object) -> tuple[_code.code, str, float]:
    return (_code.code(code), as_name("modulation", modulation, RADIO_MODULATION),
            _as_number("samples_per_symbol", samples_per_symbol))


def _as_settings(sample_rate: float, frequency_offset: float, search_range: float,
                 codes: Sequence[_code.Source],
                 status_interval: int = _RECEIVING.status_interval) -> _bindings.receiver_settings:
    if not isinstance(codes, (list, tuple)):
        raise TypeError(f"codes: found {codes!r}; use a list of codes")
    settings = _bindings.receiver_settings()
    settings.sample_rate = _as_number("sample_rate", sample_rate)
    settings.frequency_offset = _as_number("frequency_offset", frequency_offset)
    settings.search_range = _as_number("search_range", search_range)
    settings.codes = [_code.code(each) for each in codes]
    settings.status_interval = as_whole("status_interval", status_interval)
    return settings


def _as_dvbs2(gold_code: int, stream: int | None, bbframes: bool,
              drop_failed: bool = False) -> _bindings.dvbs2_settings:
    return _bindings.dvbs2_settings(
        as_whole("gold_code", gold_code, _bindings.DVBS2_MAX_GOLD_CODE),
        None if stream is None else as_whole("stream", stream, 255),
        as_switch("bbframes", bbframes), as_switch("drop_failed", drop_failed))


def _as_ccsds(roll_off: float, randomizer: str) -> _bindings.ccsds_settings:
    return _bindings.ccsds_settings(_as_number("roll_off", roll_off),
                                    as_name("randomizer", randomizer, "auto"))


class _Receiving:
    """The getters of the receiver blocks, which are those of the decoders."""

    def status(self) -> RadioStatus:
        """What it has seen since it was made."""
        fields = pmt.to_python(_bindings.receiver_status(self))
        del fields["mbps"]
        return RadioStatus(**fields)

    def frames(self) -> int:
        """The codewords, or segments of a stream, so far."""
        return self.status().codewords

    def failures(self) -> int:
        """Those that did not decode."""
        return self.status().failed_codewords

    def mean_iterations(self) -> float:
        """Of all codewords so far."""
        return self.status().mean_iterations

    def channel_ber(self) -> float:
        """The error rate before decoding, in the codewords that decoded."""
        return self.status().channel_ber

    def mbps(self) -> float:
        """The bits of good packets, in millions for each second of signal. It needs sample_rate."""
        return float(pmt.to_python(_bindings.receiver_status(self))["mbps"])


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
    standard: "dvbs2" or "ccsds" in place of the modem's waveform. The first takes the keywords
        gold_code, stream and bbframes of dvbs2_receiver. The second needs the `code` of
        ccsds_receiver, and takes its modulation, roll_off and randomizer.
    options: the decoder's rule, iterations, window and osd.
    """

    def __init__(self, samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 codes: Sequence[_code.Source] = (), standard: str | None = None,
                 **options: Any) -> None:
        signal: tuple[object, ...] = (_as_number("samples_per_symbol", samples_per_symbol),)
        wanted: list[object] = []
        if standard == "dvbs2":
            wanted.append(_as_dvbs2(options.pop("gold_code", 0), options.pop("stream", None),
                                    options.pop("bbframes", False)))
        elif standard == "ccsds":
            if "code" not in options:
                raise TypeError("standard='ccsds' needs a code, such as code='ccsds-c2-8160'")
            signal = _as_waveform(options.pop("code"), options.pop("modulation", "bpsk"), *signal)
            wanted.append(_as_ccsds(options.pop("roll_off", CCSDS_ROLL_OFF),
                                    options.pop("randomizer", "auto")))
        elif standard is not None:
            raise ValueError(f"standard: found {standard!r}; use 'dvbs2', 'ccsds' or None")
        link = _as_settings(sample_rate, frequency_offset, search_range, codes)
        self._core = _bindings.radio_receiver(*signal, to_text(options), link, *wanted)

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


@takes(**core("block_decoder", "stream_decoder", only=("rule", "iterations", "window", "osd")))
class receiver(_bindings.receiver, _Receiving):
    """Samples become PDUs on `out` and `failed`, whatever their code and modulation.

    Output 0 has the bytes of the good packets, and output 1 the symbols; both are optional. The
    port `status` gives a dictionary of RadioStatus's fields every `status_interval` symbols, and at
    each change of lock. The other keywords are those of radio_receiver.
    """

    def __init__(self, samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 codes: Sequence[_code.Source] = (),
                 status_interval: int = _RECEIVING.status_interval, **options: Value) -> None:
        settings = _as_settings(sample_rate, frequency_offset, search_range, codes, status_interval)
        super().__init__(_as_number("samples_per_symbol", samples_per_symbol), to_text(options),
                         settings)


@takes(**core("block_decoder", only=("rule", "iterations")))
class dvbs2_receiver(_bindings.dvbs2_receiver, _Receiving):
    """Samples of DVB-S2, of any MODCOD and roll-off, become a transport stream on output 0.

    gold_code: the number of the sequence that scrambles the symbols; broadcasts use 0.
    stream: one of several streams, 0 to 255. None takes the first transport stream that is seen.
    bbframes: gives whole BBFRAMEs, of every stream unless one is selected.
    drop_failed: leaves failed packets out, where otherwise their transport error indicator is set.
    The ports and the other keywords are those of receiver.
    """

    def __init__(self, samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 gold_code: int = 0, stream: int | None = None, bbframes: bool = False,
                 drop_failed: bool = False, status_interval: int = _RECEIVING.status_interval,
                 **options: Value) -> None:
        link = _as_settings(sample_rate, frequency_offset, search_range, (), status_interval)
        super().__init__(_as_number("samples_per_symbol", samples_per_symbol), to_text(options),
                         link, _as_dvbs2(gold_code, stream, bbframes, drop_failed))


@takes(**core("block_decoder", only=("rule", "iterations")))
class ccsds_receiver(_bindings.ccsds_receiver, _Receiving):
    """Samples of CCSDS telemetry become PDUs of transfer frames on `out` and `failed`.

    code: an AR4JA code, or ccsds-c2-8160.
    modulation: bpsk or qpsk, with no residual carrier.
    roll_off: that of the root-raised-cosine pulse, from 0.1 to 1.
    randomizer: auto, ccsds-255, ccsds-131071 or none.
    The ports and the other keywords are those of receiver.
    """

    def __init__(self, code: _code.Source, modulation: str = "bpsk",
                 samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 roll_off: float = CCSDS_ROLL_OFF, randomizer: str = "auto",
                 status_interval: int = _RECEIVING.status_interval, **options: Value) -> None:
        link = _as_settings(sample_rate, frequency_offset, search_range, (), status_interval)
        super().__init__(*_as_waveform(code, modulation, samples_per_symbol), to_text(options),
                         link, _as_ccsds(roll_off, randomizer))
