# SPDX-License-Identifier: GPL-3.0-or-later
"""The receivers of DVB-S2 and CCSDS, from samples to data. The speed needs an idle machine."""

from typing import Any

from .lab import Lab, Section, Verdict
from .packets import trial
from .search import Curve

SCRIPT = "standard_trials.py"
FRAMES, MOST_FRAMES_TO_LOCK = 30, 8

# MODCOD, pilots, and dB above the standard's threshold.
MARGINS = ["QPSK-1/4@pilots@0.6", "QPSK-1/2@pilots@0.6", "8PSK-3/5@pilots@0.6",
           "16APSK-3/4@pilots@0.6", "32APSK-3/4@pilots@1", "QPSK-1/2@none@1", "QPSK-3/4@none@1",
           "8PSK-3/4@none@1.5", "QPSK-1/4+8PSK-3/5+16APSK-3/4+32APSK-3/4@pilots@2"]
RATES = {"QPSK": "1/4 1/3 2/5 1/2 3/5 2/3 3/4 4/5 5/6 8/9 9/10", "8PSK": "3/5 2/3 3/4 5/6 8/9 9/10",
         "16APSK": "2/3 3/4 4/5 5/6 8/9 9/10", "32APSK": "3/4 4/5 5/6 8/9 9/10"}
# Code and modulation: Eb/N0 near which the simulated FER is 1e-2.
TELEMETRY = {f"ccsds-{code}@{modulation}": near_db for modulation in ("bpsk", "qpsk")
             for code, near_db in (("ar4ja-1024-1/2", 1.4), ("c2-8160", 3.6))}
TELEMETRY_FRAMES, TELEMETRY_LOSS_DB = 400, 0.7


def receive(item: str, frames: int) -> Any:
    modcods, pilots, margin_db = item.split("@")
    return trial("dvbs2", modcods.replace("-", " "), pilots, margin_db, frames, script=SCRIPT)


def is_whole(found: Any) -> bool:
    return bool(found["lost"] == found["wrong"] == 0 and found["before_lock"] < found["sent"]
                and found["frames_to_lock"] <= MOST_FRAMES_TO_LOCK)


def margin(_: Lab, item: str) -> Verdict:
    found = receive(item, FRAMES)
    return is_whole(found), str(found)


def every_modcod(_: Lab, pilots: str) -> Verdict:
    names = [f"{modulation}-{rate}" for modulation in RATES for rate in RATES[modulation].split()]
    failed = [name for name in names if not is_whole(receive(f"{name}@{pilots}@2", 10))]
    return not failed, f"of {len(names)} MODCODs, these lose packets: {' '.join(failed) or 'none'}"


def speed(_: Lab, item: str) -> Verdict:
    found = receive(item, 100)
    return is_whole(found) and found["msym_per_s"] >= 12, str(found)


def telemetry(lab: Lab, item: str) -> Verdict:
    code, modulation = item.split("@")
    curve_db = Curve(lab, code).find(1e-2, 30, TELEMETRY[item])[0]
    found = trial("ccsds", code, modulation, curve_db + TELEMETRY_LOSS_DB, TELEMETRY_FRAMES,
                  script=SCRIPT)
    return (found["lost"] <= 1e-2 * TELEMETRY_FRAMES and found["wrong"] == 0
            and found["before_lock"] <= MOST_FRAMES_TO_LOCK,
            f"the code has FER 1e-2 at {curve_db:.2f} dB; {TELEMETRY_LOSS_DB} dB above: {found}")


SECTIONS = [
    Section("dvbs2", "No packet is lost so many dB above the standard's threshold.", MARGINS,
            margin),
    Section("dvbs2-modcods", "Every MODCOD decodes 2 dB above its threshold.", ["pilots", "none"],
            every_modcod),
    Section("dvbs2-speed", "One core receives 12 million symbols a second.", ["QPSK-1/2@pilots@2"],
            speed),
    Section("telemetry", "CCSDS from samples, with Doppler, is within 0.7 dB of the simulator.",
            list(TELEMETRY), telemetry),
]
