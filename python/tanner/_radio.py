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
    """A received packet, which may have failed."""

    ok: bool
    """Whether the packet's CRC is correct."""
    data: bytes
    """The payload. If `ok` is false it is the best guess, or empty for a lost part of a stream."""
    snr_db: float
    """Es/N0 in dB."""
    frequency_offset: float
    """The carrier's offset in cycles per sample, or in Hz if the receiver has a `sample_rate`."""
    code: str
    """The name of the code that the packet was sent with."""
    modulation: str
    """The name of the modulation that the packet was sent with."""
    sample: int
    """The index of the sample at which its burst, or the latest frame of its stream, began."""
    sequence: int
    """The sequence number of that burst or frame, modulo 1024."""
    transfer: int | None = None
    """For a packet that is part of a file or a byte stream, the identifier of that transfer."""
    offset: int | None = None
    """The offset of the packet's first byte in that transfer."""
    is_last: bool = False
    """Whether the transfer ends with this packet."""


class RadioStatus(NamedTuple):
    """The state of a receiver, and its totals since it was created.

    Until they are known, the floats are NaN and the names are empty. The fields from `margin_db` on
    apply only to DVB-S2.
    """

    locked: bool
    """Whether a valid header has been received within the last 65,536 symbols."""
    snr_db: float
    """The latest signal's Es/N0, in dB."""
    frequency_offset: float
    """The carrier's offset in cycles per sample, or in Hz if the receiver has a `sample_rate`."""
    code: str
    """The name of the latest signal's code."""
    modulation: str
    """The name of the latest signal's modulation."""
    channel_ber: float
    """The bit error rate before decoding, measured in the codewords that decoded."""
    fer: float
    """The frame error rate after decoding, which is the fraction of codewords that failed."""
    mean_iterations: float
    """The mean number of decoder iterations for a codeword."""
    clock_offset_ppm: float
    """The offset of the symbol clock in ppm. It is positive if the symbols arrive too fast."""
    is_mirrored: bool
    """Whether I and Q are swapped."""
    is_equalized: bool
    """Whether the signal has multipath echoes, which the equaliser removes."""
    samples: int
    """The number of input samples."""
    bad_samples: int
    """The number of samples that were replaced by 0 because they were NaN or huge."""
    headers: int
    """The number of bursts, and of frames of streams, whose header was valid."""
    packets: int
    """The number of good packets."""
    failed_packets: int
    """The number of packets that failed."""
    bytes: int
    """The number of bytes in the good packets."""
    codewords: int
    """The number of codewords, or of segments of a stream."""
    failed_codewords: int
    """The number of codewords that never decoded."""
    rescued_codewords: int
    """The number of codewords that decoded only after synchronising again with the decoder's help.
    """
    iterations: int
    """The total of decoder iterations over all codewords."""
    channel_bits: int
    """The number of transmitted bits in the codewords that decoded."""
    corrected_bits: int
    """The number of those bits that the decoder corrected."""
    refused_headers: int
    """The number of valid headers whose payload could not be handled, as with an unknown code."""
    refusal: str
    """Why the latest such header was refused."""
    margin_db: float = math.nan
    """The link margin in dB, which is `snr_db` minus the standard's threshold for `modcod`."""
    modcod: str = ""
    """The MODCOD of the latest frame that was not a dummy frame, such as "QPSK 1/2"."""
    is_short: bool = False
    """Whether that frame is a short one, of 16,200 bits."""
    has_pilots: bool = False
    """Whether that frame has pilots."""
    roll_off: float = math.nan
    """The roll-off that the stream signals."""
    dummy_frames: int = 0
    """The number of dummy frames."""
    bch_corrections: int = 0
    """The number of bits that the BCH decoder corrected."""
    generic_frames: int = 0
    """The number of good frames that gave no output because they held no transport stream."""
    other_frames: int = 0
    """The number of good frames that belonged to streams that are not selected."""
    stream: int | None = None
    """In a multistream signal, the identifier of the stream that is output."""
    streams: tuple[int, ...] = ()
    """The identifiers of all the streams that have been seen."""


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
        """Returns the receiver's state and totals. Any thread may call this and the getters."""
        fields = pmt.to_python(_bindings.receiver_status(self))
        del fields["mbps"]
        return RadioStatus(**fields)

    def frames(self) -> int:
        """Returns the number of codewords, or segments of a stream, so far."""
        return self.status().codewords

    def failures(self) -> int:
        """Returns the number of codewords or segments that did not decode."""
        return self.status().failed_codewords

    def mean_iterations(self) -> float:
        """Returns the mean number of decoder iterations over all codewords so far."""
        return self.status().mean_iterations

    def channel_ber(self) -> float:
        """Returns the bit error rate before decoding, measured in the codewords that decoded."""
        return self.status().channel_ber

    def mbps(self) -> float:
        """Returns the rate of good data in Mb/s of signal time. It needs `sample_rate` in Hz."""
        return float(pmt.to_python(_bindings.receiver_status(self))["mbps"])


def transmit(data: Data | Iterable[Data], code: _code.Source = RADIO_CODE,
             modulation: str = RADIO_MODULATION,
             samples_per_symbol: float = RADIO_SAMPLES) -> NDArray[np.complex64]:
    """Modulates packets with the modem's waveform, and returns the complex baseband samples.

    data: One packet of up to 65,535 bytes, or a list of packets.
    code: With a block code each packet is a burst, and the bursts follow without gaps. With a
        convolutional code all the packets form one stream.
    modulation: "bpsk", "qpsk", "8psk", "16qam" or "64qam".
    samples_per_symbol: The sample rate divided by the symbol rate, which may be any real number
        from 2 to 10,000.
    """
    packets: list[Any] = list(data) if isinstance(data, (list, tuple, Iterator)) else [data]
    if any(isinstance(packet, numbers.Number) for packet in packets):
        raise TypeError("data: found a number in place of a packet; use bytes, or a list of them")
    return _bindings.transmit([as_bytes(packet) for packet in packets],
                              *_as_waveform(code, modulation, samples_per_symbol))


class radio_receiver:
    """Receives packets from complex samples that arrive piece by piece, outside a flowgraph.

    The results do not depend on how the samples are divided among calls.

    samples_per_symbol: The sample rate divided by the symbol rate.
    sample_rate: Sets the unit of every frequency. If it is in Hz, so are they. If it is 1, they are
        in cycles per sample.
    frequency_offset: The expected centre frequency of the signal.
    search_range: How far to search on either side of that, in multiples of the symbol rate.
    codes: Up to 16 codes that the signal may use and that are not built in.
    standard: None for the modem's own waveform, "dvbs2" or "ccsds". With "dvbs2" it also takes
        `gold_code`, `stream` and `bbframes`, as in tanner.dvbs2_receiver. With "ccsds" it needs
        `code`, and takes `modulation`, `roll_off` and `randomizer`, as in tanner.ccsds_receiver.
    options: The decoder's `rule`, `iterations`, `window` and `osd`.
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
        """Takes complex samples, and returns the packets that they complete, even failed ones."""
        array = np.asarray(samples)
        if array.dtype.kind in "biuf" and array.size > 0:
            raise TypeError(f"samples: found {array.dtype} values; use complex ones. Where I and Q "
                            "alternate, samples[0::2] + 1j * samples[1::2] makes them")
        return [RadioPacket(**fields) for fields in self._core.push(as_samples("samples", samples))]

    def finish(self) -> list[RadioPacket]:
        """Ends the input, and returns the remaining packets. Another recording may follow."""
        return [RadioPacket(**fields) for fields in self._core.finish()]

    def status(self) -> RadioStatus:
        """Returns the receiver's state, and its totals since it was created."""
        return RadioStatus(**self._core.status())


def receive(samples: ArrayLike, samples_per_symbol: float = RADIO_SAMPLES,
            **settings: Any) -> list[RadioPacket]:
    """Returns the packets in a whole recording of complex samples, including the failed ones.

    settings: The keywords of tanner.radio_receiver.
    """
    listener = radio_receiver(samples_per_symbol, **settings)
    return listener.push(samples) + listener.finish()


class transmitter(_bindings.transmitter):
    """A block that turns data into complex baseband samples with the modem's waveform.

    The data is PDUs of up to 65,535 bytes on the port `in`, or bytes on an optional stream input. A
    PDU that cannot be sent leaves on the port `failed`.

    code: With a block code each packet is a burst, with the tags `tx_sob` and `tx_eob`. With a
        convolutional code the signal is one stream, which carries idle fill while there is no data.
    modulation: "bpsk", "qpsk", "8psk", "16qam" or "64qam".
    samples_per_symbol: The sample rate divided by the symbol rate, which may be any real number
        from 2 to 10,000.
    length_key: The key of the tag that gives the number of samples in a burst, or "" for none.
    backlog: The most bytes of PDUs that may wait, or 0 for no limit.
    transfer: An identifier that distinguishes the byte input from those of other senders. With
        None, each run draws a random one.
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
        """Changes the code from the next packet on, even while the flowgraph runs."""
        super().set_code(_code.code(code))

    def set_modulation(self, modulation: str) -> None:
        """Changes the modulation from the next packet on, even while the flowgraph runs."""
        super().set_modulation(as_name("modulation", modulation, RADIO_MODULATION))


@takes(**core("block_decoder", "stream_decoder", only=("rule", "iterations", "window", "osd")))
class receiver(_bindings.receiver, _Receiving):
    """A block that turns the samples of a tanner.transmitter back into packets.

    The signal names its own code and modulation. Good packets leave as PDUs on the port `out`, and
    the others on `failed`. The optional output 0 has the bytes of the good packets, and output 1
    has the equalised symbols. The port `status` gives the fields of tanner.RadioStatus as a
    dictionary. The other arguments are those of tanner.radio_receiver.

    status_interval: The number of symbols between two messages on `status`. A message is also sent
        at each change of lock.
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
    """A block that turns the samples of a DVB-S2 signal into a transport stream on output 0.

    It takes any MODCOD and roll-off. The ports and the other arguments are those of
    tanner.receiver.

    gold_code: The index of the physical-layer scrambling sequence. Broadcasts use 0.
    stream: The input stream to select from a multistream signal, from 0 to 255. None selects the
        first transport stream that is seen.
    bbframes: Outputs whole baseband frames (BBFRAMEs), from every stream unless one is selected.
    drop_failed: Leaves failed packets out, instead of setting their transport error indicator.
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
    """A block that turns the samples of CCSDS telemetry into PDUs of transfer frames.

    The ports and the other arguments are those of tanner.receiver.

    code: An AR4JA code, or "ccsds-c2-8160".
    modulation: "bpsk" or "qpsk", with a suppressed carrier.
    roll_off: The roll-off of the root-raised-cosine pulse, from 0.1 to 1.
    randomizer: "ccsds-255", "ccsds-131071", "none", or "auto" to detect it.
    """

    def __init__(self, code: _code.Source, modulation: str = "bpsk",
                 samples_per_symbol: float = RADIO_SAMPLES, *, sample_rate: float = 1,
                 frequency_offset: float = 0, search_range: float = RADIO_SEARCH_RANGE,
                 roll_off: float = CCSDS_ROLL_OFF, randomizer: str = "auto",
                 status_interval: int = _RECEIVING.status_interval, **options: Value) -> None:
        link = _as_settings(sample_rate, frequency_offset, search_range, (), status_interval)
        super().__init__(*_as_waveform(code, modulation, samples_per_symbol), to_text(options),
                         link, _as_ccsds(roll_off, randomizer))
