# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that `tanner link` puts at each end, for each of the two waveforms."""

from __future__ import annotations

import argparse
import math
from typing import Any

import numpy as np
import pmt  # type: ignore[import]
from gnuradio import gr
from numpy.typing import NDArray

from . import _bindings, _code
from ._framing import framer, marker_bits
from ._link_packets import (NUMBERS, KnownPackets, PacketCounter, PacketSource, Totals, count_wrong,
                            known_bytes)
from ._mapping import constellation
from ._psk import AMPLITUDE, psk_demodulator, psk_modulator
from ._radio import receiver, transmit, transmitter

MARKER = "packet"
LEAD_IN = {"bpsk": 100000, "qpsk": 500000}
LEAD_OUT = 2000  # Symbols, which push the last packet through the receiver's filters.
LOCKING_ESN0_DB = {"bpsk": 1.5, "qpsk": 4.5}
DECODER_FLAGS = ("schedule", "rule", "precision", "iterations")

SEQUENCES = 1024  # After which the number in a burst's header comes round again.
NUMBER_BYTES = 2
BYTES_AHEAD = 1 << 16  # More than a stream's frame, so that the transmitter never idles.
MEASURED_BYTES = 250000  # So many show what a stream spends on each byte.
CAPACITY_MARGIN_DB = 5


class PskEnds:
    """Waveform 1. `bits_per_symbol` counts payload bits, and `least_esn0_db` is enough to work."""

    amplitude = AMPLITUDE
    advice = "--waveform, --modulation and --samples-per-symbol"

    def __init__(self, call: argparse.Namespace) -> None:
        decoding = {name: getattr(call, name, None) for name in DECODER_FLAGS}
        known = KnownPackets(call.code, call.bytes, call.seed, decoding)
        sps = call.samples_per_symbol
        shape = (call.modulation, int(sps) if sps == int(sps) else sps)
        modulator = psk_modulator(*shape)
        each = constellation(call.modulation).bits
        self.bits_per_symbol = 8 * call.bytes / math.ceil(
            (len(marker_bits(MARKER)) + known.size) / each)
        self.least_esn0_db = LOCKING_ESN0_DB[call.modulation]
        self.totals = Totals(call.packets is not None)
        self._source = PacketSource(known, call.packets)
        if call.mode != "rx":
            lead_in = LEAD_IN[call.modulation] if call.lead_in is None else call.lead_in
            self._sending = [self._source, framer(0, MARKER, lead_in=lead_in * each,
                                                  lead_out=LEAD_OUT * each), modulator]
        if call.mode != "tx":
            self._demodulator = psk_demodulator(*shape, marker=MARKER,
                                                bandwidth=call.bandwidth or 1)
            self._counter = PacketCounter(known, self.totals)

    def sending(self, _: gr.top_block) -> list[Any]:
        """The blocks that make the samples, for the caller to connect in a row."""
        return list(self._sending)

    def receiving(self, _: gr.top_block) -> list[Any]:
        return [self._demodulator, self._counter]

    def sent(self) -> int:
        return self._source.sent

    def bad_samples(self) -> int:
        return self._demodulator._cleaner.replaced()

    def counts(self, seconds: float, sent: int | None = None) -> dict[str, float]:
        return self.totals.counts(seconds, self.bits_per_symbol, sent)


def numbered_bytes(seed: int, length: int, number: int) -> bytes:
    """Behind its number, a packet has bytes that follow from the sequence in a burst's header."""
    return number.to_bytes(NUMBER_BYTES, "big") + known_bytes(seed, number % SEQUENCES,
                                                              length - NUMBER_BYTES)


class PduSupplier(gr.sync_block):  # type: ignore[misc]
    """Watches a transmitter's samples, and keeps it supplied. PDUs have no backpressure."""

    def __init__(self, target: transmitter, call: argparse.Namespace) -> None:
        super().__init__("tanner_link_supplier", [np.complex64], None)
        self._target, self._call, self._posted = target, call, 0
        self._supply()

    def _post(self, port: str, message: Any) -> None:
        target: Any = self._target
        target.to_basic_block()._post(pmt.intern(port), message)

    def _supply(self) -> None:
        call = self._call
        wanted = self._target.pdus_done() + BYTES_AHEAD // call.bytes + 2
        while self._posted < min(wanted, call.packets or wanted):
            data = numbered_bytes(call.seed, call.bytes, self._posted % NUMBERS)
            self._post("in", pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(data), list(data))))
            self._posted += 1
            if self._posted == call.packets:
                self._post("system", pmt.cons(pmt.intern("done"), pmt.from_long(1)))

    def work(self, inputs: list[NDArray[np.complex64]], _: Any) -> int:
        self._supply()
        return len(inputs[0])


class PduCounter(gr.basic_block):  # type: ignore[misc]
    """Compares a receiver's PDUs, good and failed, with what was sent."""

    def __init__(self, call: argparse.Namespace, totals: Totals) -> None:
        super().__init__("tanner_link_counter", None, None)
        self._call, self._totals = call, totals
        self._lag = 0  # Of a burst's sequence, behind its packet's number.
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.count)

    def count(self, pdu: Any) -> None:
        fields, data = pmt.to_python(pmt.car(pdu)), bytes(pmt.u8vector_elements(pmt.cdr(pdu)))
        ok, seed, length = fields["ok"], self._call.seed, self._call.bytes
        number = int.from_bytes(data[:NUMBER_BYTES], "big") if ok else (
            fields["sequence"] + self._lag) % SEQUENCES
        expected = numbered_bytes(seed, length, number)
        if ok and data != expected:
            self._totals.unknown += 1
        elif len(data) == length:
            self._lag = number - fields["sequence"]
            # Of a failed packet's number, the header tells only the last bits.
            self._totals.add(number if ok else None, ok, fields["snr_db"],
                             bits_after=8 * (length - NUMBER_BYTES),
                             errors_after=count_wrong(data[NUMBER_BYTES:], expected[NUMBER_BYTES:]))


class ModemEnds:
    """Waveform 2, with the members of PskEnds."""

    amplitude = _bindings.RADIO_AMPLITUDE
    advice = "--waveform and --samples-per-symbol"

    def __init__(self, call: argparse.Namespace) -> None:
        for name in ("lead_in", "bandwidth"):
            if getattr(call, name, None) is not None:
                raise ValueError(f"--{name.replace('_', '-')} is for the loops of --waveform 1; "
                                 "leave it out")
        if not NUMBER_BYTES < call.bytes < 1 << 16:
            raise ValueError(f"--bytes: found {call.bytes}; --waveform 2 takes 3 to 65535")
        self._call, self._code = call, _code.code(call.code)
        self._efficiencies: dict[tuple[str, str], float] = {}
        self.bits_per_symbol = self._efficiency(self._code.name, call.modulation)
        coded = constellation(call.modulation).bits * self._code.rate
        self.least_esn0_db = 10 * math.log10(2**coded - 1) + CAPACITY_MARGIN_DB
        self.totals = Totals(call.packets is not None)

    def _efficiency(self, name: str, modulation: str) -> float:
        """The payload bits for each symbol's worth of energy, measured on what is sent."""
        if (name, modulation) not in self._efficiencies:
            call, code = self._call, _code.code(name) if name in _code.codes() else self._code
            most = -(-MEASURED_BYTES // call.bytes) if code.is_convolutional else 1
            packets = [numbered_bytes(call.seed, call.bytes, number % NUMBERS)
                       for number in range(min(most, call.packets or most))]
            values = transmit(packets, code, modulation, 2).view(np.float32)
            symbols = np.square(values, out=values).sum(dtype=np.float64) / (2 * self.amplitude**2)
            self._efficiencies[name, modulation] = 8 * call.bytes * len(packets) / float(symbols)
        return self._efficiencies[name, modulation]

    def sending(self, top: gr.top_block) -> list[Any]:
        call = self._call
        self._transmitter = transmitter(self._code, call.modulation, call.samples_per_symbol)
        self._supplier = PduSupplier(self._transmitter, call)
        top.connect(self._transmitter, self._supplier)
        return [self._transmitter]

    def receiving(self, top: gr.top_block) -> list[Any]:
        call = self._call
        decoding = {name: value for name in DECODER_FLAGS
                    if (value := getattr(call, name)) is not None}
        self._receiver = receiver(call.samples_per_symbol, sample_rate=call.sample_rate,
                                  codes=[self._code], **decoding)
        self._counter = PduCounter(call, self.totals)
        for port in ("out", "failed"):
            top.msg_connect(self._receiver, port, self._counter, "in")
        return [self._receiver]

    def sent(self) -> int:
        return self._transmitter.pdus_done()

    def bad_samples(self) -> int:
        return self._receiver.status().bad_samples

    def counts(self, seconds: float, sent: int | None = None) -> dict[str, float]:
        status = self._receiver.status()
        self.totals.other_codes = status.refused_headers
        each = self._efficiency(status.code, status.modulation) if status.code else math.nan
        return {**self.totals.counts(seconds, each, sent), "ber_before": status.channel_ber,
                "bits_before": status.channel_bits, "errors_before": status.corrected_bits}
