# SPDX-License-Identifier: GPL-3.0-or-later
"""Transmitters of DVB-S2 and CCSDS telemetry, and a channel, for tests and measurements.

DVB-S2 comes from gr-dtv. Of this project, only the LDPC encoder of CCSDS is used.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gnuradio import blocks, dtv, gr, tanner
from numpy.typing import NDArray
from scipy import fft

Bytes = NDArray[np.uint8]
Samples = NDArray[Any]

# Es/N0 in dB for normal frames: table 13 of EN 302 307-1.
THRESHOLDS = {f"{name} {rate}": db for name, rates, values in (
    ("QPSK", "1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 5/6 8/9 9/10",
     (-2.35, -1.24, -0.3, 1, 2.23, 3.1, 4.03, 4.68, 5.18, 6.2, 6.42)),
    ("8PSK", "3/5 2/3 3/4 5/6 8/9 9/10", (5.5, 6.62, 7.91, 9.35, 10.69, 10.98)),
    ("16APSK", "2/3 3/4 4/5 5/6 8/9 9/10", (8.97, 10.21, 11.03, 11.61, 12.89, 13.13)),
    ("32APSK", "3/4 4/5 5/6 8/9 9/10", (12.73, 13.64, 14.28, 15.69, 16.05)),
) for rate, db in zip(rates.split(), values)}

PACKET, BBHEADER, PL_HEADER = 188, 10, 90


def through(items: Samples, *chain: Any) -> Samples:
    is_complex = chain[-1].output_signature().sizeof_stream_item(0) > 1
    source = blocks.vector_source_c if items.dtype.kind == "c" else blocks.vector_source_b
    top, sink = gr.top_block(), blocks.vector_sink_c() if is_complex else blocks.vector_sink_b()
    top.connect(source(items.tolist()), *chain, sink)
    top.run()
    return np.array(sink.data(), np.complex64 if is_complex else np.uint8)


def transport_packets(rng: np.random.Generator, count: int) -> Bytes:
    packets = rng.integers(0, 256, (count, PACKET), np.uint8)
    packets[:, 0] = 0x47
    packets[:, 1] &= 0x7F
    return packets


def crc8(rows: Bytes) -> Bytes:
    state = np.zeros(len(rows), np.uint8)
    for bits in np.unpackbits(rows, axis=1).T:
        state = state << 1 ^ (state >> 7 ^ bits) * np.uint8(0xD5)
    return state


class Mode(NamedTuple):
    """The settings of gr-dtv's DVB-S2 transmitter."""

    modcod: str
    pilots: bool = True
    short: bool = True
    roll_off: float = 0.2
    gold_code: int = 0

    def _names(self) -> tuple[Any, Any, Any]:
        modulation, rate = self.modcod.split()
        return (dtv.FECFRAME_SHORT if self.short else dtv.FECFRAME_NORMAL,
                getattr(dtv, "C" + rate.replace("/", "_")), getattr(dtv, "MOD_" + modulation))

    def _framer(self) -> Any:
        return dtv.dvbs2_physical_cc(
            *self._names(), dtv.PILOTS_ON if self.pilots else dtv.PILOTS_OFF, self.gold_code)

    def _adapter(self) -> Any:
        return dtv.dvb_bbheader_bb(
            dtv.STANDARD_DVBS2, *self._names()[:2], getattr(dtv, f"RO_0_{self.roll_off * 100:.0f}"),
            dtv.INPUTMODE_NORMAL, dtv.INBAND_OFF, 168, 4000000)

    def capacity(self) -> int:
        """The bytes of a frame's data field."""
        return int(self._adapter().output_multiple()) // 8 - BBHEADER

    def modulate(self, bbframes: Bytes) -> Samples:
        """The symbols of a PLFRAME to a row."""
        size, rate, modulation = self._names()
        code = (dtv.STANDARD_DVBS2, size, rate)
        stuffed = through(
            np.unpackbits(bbframes), dtv.dvb_bbscrambler_bb(*code), dtv.dvb_bch_bb(*code),
            dtv.dvb_ldpc_bb(*code, dtv.MOD_OTHER), dtv.dvbs2_interleaver_bb(size, rate, modulation),
            dtv.dvbs2_modulator_bc(size, rate, modulation, dtv.INTERPOLATION_OFF), self._framer())
        return stuffed[::2].reshape(len(bbframes), -1)

    def send(self, rng: np.random.Generator, frames: int) -> tuple[Bytes, Samples]:
        """The whole transmitter: the random packets that fit, and their frames."""
        size = self.capacity()
        packets = transport_packets(rng, (frames + 1) * size // PACKET + 2)
        bbframes = np.packbits(through(packets.ravel(), self._adapter()))
        return (packets[:frames * size // PACKET],
                self.modulate(bbframes.reshape(-1, BBHEADER + size)[:frames]))


def dummy_frame() -> Samples:
    """gr-dtv has none. The header's code is linear, so those of MODCODs 1, 2 and 3 give 0's."""
    plain = np.full(8100, (1 + 1j) / np.sqrt(2))
    one, two, three = (through(np.tile(plain, 4), Mode(modcod, False, False)._framer())[::2]
                       for modcod in list(THRESHOLDS)[:3])
    return np.array(one * two * three.conj())[:PL_HEADER + 3240]


def send_adaptively(rng: np.random.Generator, modes: Sequence[Mode], stream: int | None = None,
                    is_generic: bool = False) -> tuple[Bytes, list[Samples]]:
    """One stream across frames of the given modes, which gr-dtv's mode adapter cannot make."""
    sizes = [mode.capacity() for mode in modes]
    packets = transport_packets(rng, sum(sizes) // PACKET + 1)
    data = np.c_[np.roll(crc8(packets[:, 1:]), 1), packets[:, 1:]].ravel()
    bbframes = []
    for mode, size, start in zip(modes, sizes, np.cumsum([0, *sizes])):
        matype = ((0x40 if is_generic else 0xC0) | (0x20 if stream is None else 0)
                  | (0.35, 0.25, 0.2).index(mode.roll_off))
        numbers = np.array([8 * PACKET, 8 * size, 8 * (-start % PACKET)], ">u2").tobytes()
        header = np.array([[matype, stream or 0, *numbers[:4], 0x47, *numbers[4:]]], np.uint8)
        bbframes.append(np.r_[header[0], crc8(header), data[start:start + size]])
    made = {mode: iter(mode.modulate(np.array([
        frame for frame, its in zip(bbframes, modes) if its == mode]))) for mode in set(modes)}
    return packets[:-1], [next(made[mode]) for mode in modes]


def randomizer_bits(name: str, count: int) -> Bytes:
    if name == "none":
        return np.zeros(count, np.uint8)
    start, delays = {"ccsds-255": ("11111111", (8, 5, 3, 1)),
                     "ccsds-131071": ("00011100011100011", (17, 3))}[name]
    bits = list(map(int, start))
    while len(bits) < count:
        bits.append(sum(bits[-delay] for delay in delays) % 2)
    return np.array(bits, np.uint8)


def send_telemetry(rng: np.random.Generator, name: str, modulation: str, frames: int,
                   randomizer: str = "ccsds-255", on_q: bool = False) -> tuple[Bytes, Samples]:
    """Random transfer frames, and their symbols."""
    code = tanner.code(name)
    data = rng.integers(0, 256, (frames, code.k // 8), np.uint8)
    words = tanner.encode(code, np.unpackbits(data)).reshape(frames, -1)
    marker = bytes.fromhex("1ACFFC1D" if "c2" in name else "034776C7272895B0")
    bits = np.c_[np.tile(np.unpackbits(np.frombuffer(marker, np.uint8)), (frames, 1)),
                 words ^ randomizer_bits(randomizer, code.n)]
    values = np.pad(1 - 2.0 * bits.ravel(), int(on_q), constant_values=1)
    return data, values + 0j if modulation == "bpsk" else values.view(complex) / np.sqrt(2)


class Channel(NamedTuple):
    """Pulse shaping and two cheap radios. Frequencies are in Hz, and levels over the signal's."""

    esn0_db: float
    samples_per_symbol: float = 2
    roll_off: float = 0.2
    symbol_rate: float = 1e6
    offset: float = 200e3
    drift: float = 0  # Hz/s.
    line_width: float = 10
    clock_ppm: float = 20
    dc_db: float = -5

    def _shape(self, symbols: Samples) -> Samples:
        """A spectrum of another length gives any sample rate, and so the clock's offset too."""
        count = fft.next_fast_len(len(symbols) + 4000)
        spectrum = fft.fft(np.pad(symbols.astype(np.complex64), (3000, 0)), count)
        length = round(count * self.samples_per_symbol / (1 + 1e-6 * self.clock_ppm))
        bins = fft.ifftshift(np.arange(length) - length // 2)
        edge = np.clip((abs(bins) / count - 0.5) / self.roll_off + 0.5, 0, 1).astype(np.float32)
        shaped = spectrum[bins % count] * np.cos(np.pi / 2 * edge)
        return np.array(fft.ifft(shaped) * (length / count))

    def carry(self, rng: np.random.Generator, symbols: Samples) -> Samples:
        sent = self._shape(np.ravel(symbols))
        rate = self.symbol_rate * self.samples_per_symbol
        time = np.arange(len(sent)) / rate
        steps = rng.normal(0, np.sqrt(self.line_width / rate / (2 * np.pi)), len(sent))
        turns = rng.random() + np.cumsum(steps) + (self.offset + self.drift * time / 2) * time
        noise = rng.standard_normal(2 * len(sent), np.float32).view(np.complex64)
        noise *= np.sqrt(self.samples_per_symbol / 2 / 10 ** (self.esn0_db / 10))
        heard = sent * np.exp(2j * np.pi * turns) + noise + 10 ** (self.dc_db / 20)
        return np.array(heard, np.complex64)
