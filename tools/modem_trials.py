# SPDX-License-Identifier: GPL-3.0-or-later
"""The measurements of tools/reproduce modem: delivery against Eb/N0, printed as JSON.

Eb counts all the energy that is sent, against the bits of the packets alone.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import tanner

SAMPLES_PER_SYMBOL, SAMPLE_RATE = 4, 1e6
DRIFT_HZ, CLOCK_PPM, LINE_WIDTH_HZ = 200, 50, 10
DC_DB, IMAGE_DB, SPUR_DB, SPUR_HZ = -5, -25, 0, 380e3  # Against the signal.
AMPLITUDE = 0.4  # The transmitter's RMS.
RANDOM = np.random.default_rng(1)

Delivery = Callable[[float], float]


def noise_like(values: Any) -> Any:
    """Of power 1."""
    return RANDOM.standard_normal(2 * len(values), np.float32).view(np.complex64) * 0.5**0.5


def turn(cycles: Any) -> Any:
    angle = (2 * np.pi * (cycles % 1)).astype(np.float32)
    return np.cos(angle) + 1j * np.sin(angle)


def over_the_air(burst: Any) -> Any:
    """Gives a burst or stream a carrier of its own, behind some silence."""
    signal = np.pad(burst, (RANDOM.integers(500, 1500), 0))
    seconds = np.arange(len(signal)) / SAMPLE_RATE
    offset = RANDOM.uniform(-0.5, 0.5) * SAMPLE_RATE / SAMPLES_PER_SYMBOL
    walk = RANDOM.normal(0, (LINE_WIDTH_HZ / SAMPLE_RATE / 2 / np.pi) ** 0.5, len(signal))
    cycles = RANDOM.random() + (offset + DRIFT_HZ * seconds / 2) * seconds
    return signal * turn(cycles + walk.cumsum())


def through_a_receiver(signal: Any) -> Any:
    spur = AMPLITUDE * 10 ** (SPUR_DB / 20) * turn(SPUR_HZ / SAMPLE_RATE * np.arange(len(signal)))
    signal = signal + spur
    return signal + 10 ** (IMAGE_DB / 20) * signal.conj() + AMPLITUDE * 10 ** (DC_DB / 20)


def modem(code: Any, modulation: str, packets: list[bytes],
          is_cheap: bool) -> tuple[Delivery, float]:
    """Also returns the symbols that are sent."""
    rate = SAMPLES_PER_SYMBOL / (1 + is_cheap * CLOCK_PPM / 1e6)
    sent = tanner.transmit(packets, code, modulation, rate)
    energy = float(np.sum(abs(sent) ** 2, dtype=float))
    if is_cheap:
        bursts = np.array_split(sent, 1 if code.is_convolutional else len(packets))
        sent = through_a_receiver(np.concatenate([over_the_air(burst) for burst in bursts]))
    noise = noise_like(sent) * (energy / 8 / sum(map(len, packets))) ** 0.5

    def delivery(ebn0_db: float) -> float:
        heard = tanner.receive(sent + noise * 10 ** (-ebn0_db / 20), SAMPLES_PER_SYMBOL)
        return len({packet.data for packet in heard if packet.ok} & set(packets)) / len(packets)
    return delivery, energy / AMPLITUDE**2 / SAMPLES_PER_SYMBOL


def code_alone(code: Any, modulation: str, packets: list[bytes]) -> Delivery:
    """Has no overhead at all, and knows the carrier, the timing and the level."""
    points = tanner.constellation(modulation)
    length = -(-8 * len(packets[0]) // code.k) * code.k
    bits = RANDOM.integers(0, 2, (len(packets), length), np.uint8)
    symbols = points.map(tanner.encode(code, bits.ravel()))
    noise = noise_like(symbols)

    def delivery(ebn0_db: float) -> float:
        power = code.n / code.k / points.bits / 10 ** (ebn0_db / 10)
        decoded = tanner.decode(code, points.demap(symbols + noise * power**0.5, power)).bits
        return float((decoded.reshape(bits.shape) == bits).all(1).mean())
    return delivery


def curve(delivery: Delivery, ebn0_db: float, step: float,
          goal: float) -> list[tuple[float, float]]:
    """Steps up until two points in a row reach the goal."""
    points: list[tuple[float, float]] = []
    while len(points) < 40 and not (len(points) > 1 and min(p[1] for p in points[-2:]) >= goal):
        points.append((round(ebn0_db, 3), delivery(ebn0_db)))
        ebn0_db += step
    return points


def main(name: str, modulation: str, first_db: str) -> dict[str, Any]:
    code = tanner.code(name)
    count, size, step, goal = ((122, 2048, 0.04, 1) if code.is_convolutional
                               else (2000, 239, 0.1, 0.995))
    packets = [RANDOM.bytes(size) for _ in range(count)]
    plain, symbols = modem(code, modulation, packets, False)
    bare = 8 * count * size * code.n / code.k / tanner.constellation(modulation).bits
    # A record has 9 bytes more than its packet in a stream, and 4 in a burst.
    framing = 10 * np.log10(1 + (9 if code.is_convolutional else 4) / size)
    overhead, pilots = 10 * np.log10(symbols / bare), 10 * np.log10(32 / 31)
    start = float(first_db) + overhead
    return {
        "overhead": {"framing": framing, "pilots": pilots, "heads": overhead - framing - pilots},
        "code": curve(code_alone(code, modulation, packets), float(first_db), step, goal),
        "noise": curve(plain, start, step, goal),
        "cheap": curve(modem(code, modulation, packets, True)[0], start + step, step, goal)}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
