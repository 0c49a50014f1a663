# SPDX-License-Identifier: GPL-3.0-or-later
"""Packets: the header's strength, noise, unknown gain and incremental redundancy."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from .lab import Lab, Missing, Section, Verdict

TOOLS = Path(__file__).resolve().parents[1]

# Code and bytes: the most payloads at a point.
HEADERS = {"wifi-648-1/2@1": 1500, "wifi-648-1/2@36": 1500, "wifi-1944-5/6@198": 1000,
           "wifi-648-1/2@14": 1500, "wifi-1944-1/2@1": 500, "nr-bg2-z384@476": 300,
           "nr-bg2-z384@120": 300, "dvbs2-normal-1/4@2021": 100, "dvbs2-short-1/2@1": 150,
           "cc-203-1/2@1": 500, "cc-203-1/2@100": 500, "cc-tanner-1/2@1": 200}
# Code and bytes: Es/N0, and packets.
SCALES = {"wifi-648-1/2@36": (-1.6, 4000), "wifi-1944-5/6@198": (2.2, 3000),
          "nr-bg2-z52@61": (-6.6, 3000), "cc-203-1/2@500": (-2.0, 500)}
NESTED = ("nr-bg1-z64", "8/9,3/4,2/3,1/2,2/5,1/3", 1404)


def trial(*words: object, script: str = "packet_trials.py") -> Any:
    """Runs with the build's Python module, in an interpreter that has GNU Radio."""
    folders = [str(TOOLS.parent / "build/python"), os.environ.get("PYTHONPATH", "")]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}
    for python in filter(os.path.exists, (sys.executable, "/usr/bin/python3")):
        probe = [python, "-c", "from gnuradio import tanner"]
        if subprocess.run(probe, env=environment, capture_output=True).returncode != 0:
            continue
        call = [python, str(TOOLS / script), *map(str, words)]
        done = subprocess.run(call, env=environment, stdout=subprocess.PIPE)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(call)} ended with status {done.returncode}")
        return json.loads(done.stdout)
    raise Missing("it needs the Python module gnuradio.tanner")


def header(_: Lab, item: str) -> Verdict:
    points = trial("header", *item.split("@"), HEADERS[item])
    return all(10 * p["lost"] <= p["payload"] * p["headers"] for p in points), (
        f"{points[0]['size']} bits; " + "; ".join(
            f"at {p['esn0']:.1f} dB {p['payload']:.1%} of payloads fail, and {p['lost']} of "
            f"{p['headers']} headers" for p in points))


def noise(_: Lab, code: str) -> Verdict:
    reasons = trial("noise", code, 10**6)
    return "ok" not in reasons, ", ".join(f"{count} {word}" for word, count in reasons.items())


def scale(_: Lab, item: str) -> Verdict:
    esn0, count = SCALES[item]
    true, lower, auto = trial("scale", *item.split("@"), esn0, count)
    return auto <= lower, (f"of {count} packets at {esn0} dB, {true} fail with true LLRs, {auto} "
                           f"with auto, and {lower} with true LLRs 0.1 dB lower")


def fading(_: Lab, esn0: str) -> Verdict:
    carried = trial("fading", *NESTED, esn0, 500)
    nested = carried.pop("nested")
    plain = max((name for name in carried if "combined" not in name), key=carried.get)
    combined = max((name for name in carried if "combined" in name), key=carried.get)
    return nested > max(carried.values()), (
        f"nested rates carry {nested:.3f} bits a symbol, the best fixed rate {carried[plain]:.3f} "
        f"({plain}), and with its repeats added up {carried[combined]:.3f} ({combined})")


SECTIONS = [
    Section("header", "A packet's header fails at most a tenth as often as its payload; by code "
            "and bytes.", list(HEADERS), header),
    Section("noise", "No packet of noise in a million is delivered.", ["wifi-648-1/2"], noise),
    Section("packet-gain", "Packets of unknown gain lose at most 0.1 dB; by code and bytes.",
            list(SCALES), scale),
    Section("redundancy", "Incremental redundancy carries more than any fixed rate over block "
            "fading; by mean Es/N0.", ["-2", "2", "6"], fading),
]
