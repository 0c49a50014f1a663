# SPDX-License-Identifier: GPL-3.0-or-later
"""The demapper's speed, and the packet link against the simulated curve."""

import csv
import subprocess
import tempfile
from pathlib import Path

from .lab import Lab, Section, Verdict
from .search import Curve

EBN0_DB = {"qpsk": 2, "16qam": 4.5}  # Where the code's FER is far below 1e-3.
PACKETS = 3000
MARGIN_DB = 2


def demapper(lab: Lab, name: str) -> Verdict:
    script = Path(__file__).parent.with_name("demapper_speed.py")
    call = [lab.python(), str(script), name, "max-log", str(EBN0_DB[name])]
    demap, decode = map(float, subprocess.check_output(call, cwd="/").split())
    return demap < decode / 4, (
        f"{demap:.2f} ns for each LLR, and offset min-sum {decode:.2f}: {demap / decode:.0%}"
    )


def link(lab: Lab, item: str) -> Verdict:
    """The link pays for marker, header and CRC, and each of its packets is two frames."""
    lab.python()
    curve_db = Curve(lab, "wifi-1944-1/2").find(1e-2, 300, 1.3)[0]
    both = ["--packets", PACKETS, "--csv", "--interval", 1e6]
    both += ["--modulation", "qpsk" if item == "qpsk" else "bpsk"]
    with tempfile.TemporaryDirectory() as folder:
        record = ["--record", Path(folder, "iq")] if item == "file" else []
        text = lab.run("link", "loopback", "--ebn0", curve_db + MARGIN_DB, *both, *record, worst=1)
        if record:
            text = lab.run("link", "rx", "--file", record[1], *both, worst=1)
    (row,) = csv.DictReader(text.splitlines())
    return int(row["good"]) >= 0.99 * PACKETS, (
        f"the code has FER 1e-2 at {curve_db:.2f} dB, and {MARGIN_DB} dB above that "
        f"{row['good']} of {PACKETS} packets arrive; the receiver measures "
        f"{float(row['ebn0_db'] or 'nan'):.2f} dB"
    )


SECTIONS = [
    Section("demapper", "Max-log takes under a quarter of the decoder's time.", list(EBN0_DB),
            demapper),
    Section("link", "The packet link delivers 99% within 2 dB of the simulated curve.",
            ["bpsk", "file", "qpsk"], link),
]
