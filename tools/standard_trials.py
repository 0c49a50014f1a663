#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the receivers of DVB-S2 and CCSDS for tools/reproduce, and prints JSON."""

from __future__ import annotations

import json
import sys
import time
from typing import Any

import numpy as np
from gnuradio import tanner
from standard_signals import (PACKET, THRESHOLDS, Bytes, Channel, Mode, Samples, send_adaptively,
                              send_telemetry)


def compare(sent: Bytes, samples: Samples, *signal: Any, **settings: Any) -> dict[str, float]:
    """Counts the packets before the first good one, and those lost or wrong from there on."""
    listener = tanner.radio_receiver(*signal, **settings)
    start = time.process_time()
    packets = listener.push(samples) + listener.finish()
    seconds = time.process_time() - start
    numbers = {row.tobytes(): number for number, row in enumerate(sent)}
    found = [numbers.get(packet.data) for packet in packets if packet.ok]
    right = {number for number in found if number is not None}
    first = min(right, default=len(sent))
    status = listener.status()
    return {"sent": len(sent), "before_lock": first, "lost": len(sent) - first - len(right),
            "wrong": len(found) - len(right), "frames": status.codewords,
            "failed_frames": status.failed_codewords, "snr_db": round(status.snr_db, 2),
            "msym_per_s": round(len(samples) / signal[0] / seconds / 1e6, 1)}


def dvbs2(modcods: str, pilots: str, margin_db: str, frames: str) -> dict[str, float]:
    """Normal frames. Several MODCODs alternate, and the margin is then that of the weakest."""
    rng = np.random.default_rng(1)
    modes = [Mode(name, pilots == "pilots", short=False) for name in modcods.split("+")]
    if len(modes) == 1:
        sent, symbols = modes[0].send(rng, int(frames))
    else:
        sent, parts = send_adaptively(rng, modes * (int(frames) // len(modes)))
        symbols = np.concatenate(parts)
    channel = Channel(max(THRESHOLDS[mode.modcod] for mode in modes) + float(margin_db))
    found = compare(sent, channel.carry(rng, symbols), 2, standard="dvbs2")
    size = min(mode.capacity() for mode in modes)
    return found | {"frames_to_lock": int(found["before_lock"] * PACKET // size)}


def ccsds(name: str, modulation: str, ebn0_db: str, frames: str) -> dict[str, float]:
    rng, code = np.random.default_rng(1), tanner.code(name)
    sent, symbols = send_telemetry(rng, name, modulation, int(frames))
    esn0_db = float(ebn0_db) + 10 * np.log10(code.k / code.n * (1 if modulation == "bpsk" else 2))
    channel = Channel(esn0_db, 4, 0.35, 250e3, offset=-120e3, drift=200, clock_ppm=-50)
    return compare(sent, channel.carry(rng, symbols), 4, standard="ccsds", code=code,
                   modulation=modulation)


if __name__ == "__main__":
    print(json.dumps({"dvbs2": dvbs2, "ccsds": ccsds}[sys.argv[1]](*sys.argv[2:])))
