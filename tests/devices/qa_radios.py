# SPDX-License-Identifier: GPL-3.0-or-later
"""The opener of radios, through the real SoapyHackRF and SoapyRTLSDR over stand-ins.

Every call names its driver, since a search without one would also ask the network.
"""

import csv
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from gnuradio.tanner._device import Request, plan

MANUAL = Path(__file__).resolve().parents[2] / "docs/on-the-air.md"
ENVIRONMENT = {**os.environ, "LD_LIBRARY_PATH": os.pathsep.join(filter(None, [
    os.environ["TANNER_STAND_INS"], os.environ.get("LD_LIBRARY_PATH")]))}
HACKRF = ["--device", "driver=hackrf", "--frequency", "433.92e6"]
RTLSDR = ["--device", "driver=rtlsdr", "--frequency", "433.92e6"]
PATIENCE = 120


def setUpModule():
    """With the real library, a radio that is plugged in would transmit."""
    subprocess.run([sys.executable, "-c", "import ctypes\n"
                    "for name in 'hackrf', 'rtlsdr':\n"
                    "    ctypes.CDLL(f'lib{name}.so.0').tanner_is_stand_in()"],
                   env=ENVIRONMENT, check=True)


class Bench:
    """A folder with its own air, in which commands run."""

    def __init__(self, case, fault=""):
        folder = tempfile.TemporaryDirectory()
        case.addCleanup(folder.cleanup)
        self.case, self.folder = case, Path(folder.name)
        (self.folder / "fault").write_text(fault)
        (self.folder / "log").touch()
        (self.folder / "photo.jpg").write_bytes(random.Random(1).randbytes(6000))

    def start(self, *words, program=os.environ["TANNER_COMMAND"]):
        process = subprocess.Popen(
            [program, *map(str, words)], cwd=self.folder, text=True,
            env={**ENVIRONMENT, "TANNER_AIR": str(self.folder)}, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.case.addCleanup(process.__exit__, None, None, None)
        self.case.addCleanup(process.kill)
        return process

    def end(self, process, status=0):
        out, err = process.communicate(timeout=PATIENCE)
        self.case.assertEqual(process.returncode, status, out + err)
        return out, err

    def settings(self):
        lines = (self.folder / "log").read_text().split("\n")[:-1]
        return {line.rpartition(" ")[0]: float(line.split()[-1]) for line in lines}

    def wait_for(self, setting):
        deadline = time.monotonic() + PATIENCE
        while setting not in self.settings():
            self.case.assertLess(time.monotonic(), deadline, f"no {setting}")
            time.sleep(0.02)


class Radios(unittest.TestCase):
    def test_the_manuals_commands_carry_a_file_without_warnings(self):
        page = MANUAL.read_text()
        receiving, sending = (re.search(rf"(?m)^tanner ({name} .*--device.*)", page)[1]
                              for name in ("receive", "send"))
        bench = Bench(self)
        receiver = bench.start(*receiving.split())
        bench.wait_for("rtlsdr receive")
        self.assertRegex(bench.end(bench.start(*sending.split()))[1],
                         r"\Atanner: sent 6000 bytes.*\n\Z")
        self.assertRegex(bench.end(receiver)[1],
                         r"\Atanner: listening at 433.92 MHz\n"
                         r"tanner: received 6000 bytes.* offset -8.7 kHz.*\n\Z")
        self.assertEqual((bench.folder / "copy.jpg").read_bytes(),
                         (bench.folder / "photo.jpg").read_bytes())
        settings = bench.settings()
        self.assertEqual([settings[name] for name in ("hackrf rate", "rtlsdr rate", "rtlsdr gain")],
                         [8e6, 2.4e6, 30])
        for radio in ("hackrf", "rtlsdr"):
            self.assertGreater(abs(settings[f"{radio} frequency"] - 433.92e6), 1.35 * 250e3 / 2)

    def test_the_two_examples_carry_a_file(self):
        bench = Bench(self)
        examples = MANUAL.parents[1].glob("examples/radio_*.grc")
        subprocess.run(["grcc", "-o", bench.folder, *examples], check=True, capture_output=True)
        sending = ["radio_transmitter.py", "--input-file", "photo.jpg"]
        self.assertIn("on which you may transmit",
                      bench.end(bench.start(*sending, *HACKRF[:2], program=sys.executable), 1)[1])
        self.assertEqual(bench.end(bench.start(*sending, *HACKRF, program=sys.executable))[1], "")
        receiver = bench.start("radio_receiver.py", *RTLSDR, program=sys.executable)
        sent, received = (bench.folder / "photo.jpg").read_bytes(), bench.folder / "received.out"
        deadline = time.monotonic() + PATIENCE
        while not (received.exists() and received.read_bytes() == sent):
            self.assertLess(time.monotonic(), deadline)
            self.assertIsNone(receiver.poll())
            time.sleep(0.02)
        receiver.send_signal(signal.SIGINT)
        self.assertNotRegex("".join(bench.end(receiver)), "tanner|Error")

    def test_a_live_stream_is_drained_after_a_signal_and_sent_at_the_least_gain(self):
        bench = Bench(self)
        sender = bench.start("send", *HACKRF, "--code", "cc-tanner-1/2")
        sender.stdin.write("Hello")
        sender.stdin.flush()
        bench.wait_for("hackrf transmit")
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and not any(
                path.stat().st_size > 1000 for path in bench.folder.glob("air.part")):
            time.sleep(0.02)
        sender.send_signal(signal.SIGINT)
        sender.wait(PATIENCE)
        bench.end(sender)
        self.assertEqual(bench.end(bench.start("receive", *RTLSDR))[0], "Hello")
        self.assertEqual([bench.settings()[f"hackrf {name}"] for name in ("gain", "amplifier")],
                         [0, 0])

    def test_the_link_tester_sends_its_last_packet_and_counts_those_that_never_came(self):
        bench = Bench(self)
        short = ["--code", "wifi-648-1/2", "--bytes", 36, "--packets"]
        bench.end(bench.start("link", "tx", *HACKRF, "--lead-in", 50000, *short, 10))
        whole = bench.start("link", "rx", *RTLSDR, "--csv", *short, 10)
        cut = bench.start("link", "rx", *RTLSDR, "--csv", "--interval", 0.1, "--seconds", PATIENCE,
                          *short, 15)
        for row in csv.DictReader(cut.stdout):
            if row["good"] == "10":
                break
        cut.send_signal(signal.SIGINT)
        self.assertEqual(cut.stdout.read().splitlines()[-1].split(",")[3:6], ["15", "10", "5"])
        bench.end(cut, status=1)
        out, err = bench.end(whole)
        self.assertEqual((out.splitlines()[-1].split(",")[3:6], err), (["10", "10", "0"], ""))

    def test_the_new_modem_is_measured_across_them_too(self):
        bench, both = Bench(self), ["--waveform", 2, "--packets", 5]
        bench.end(bench.start("link", "tx", *HACKRF, *both))
        out, err = bench.end(bench.start("link", "rx", *RTLSDR, "--csv", *both))
        self.assertEqual((out.splitlines()[-1].split(",")[3:6], err), (["5", "5", "0"], ""))

    def test_bad_calls_say_what_would_work_and_transmit_nothing(self):
        bench, busy = Bench(self), Bench(self, "busy")
        calls = [(where.start(*words), fragment) for where, words, fragment in (
            (bench, ["send", *HACKRF, "--gain", 70], "takes 0 to 61 dB"),
            (bench, ["link", "tx", *HACKRF, "--antenna", "A"], "this radio has TX/RX"),
            (bench, ["send", *RTLSDR], "cannot transmit"),
            (bench, ["receive", *RTLSDR[:3], 5e9], "--frequency: found 5000000000; this radio"),
            (bench, ["send", *HACKRF[:2]], "both --device and --frequency"),
            (bench, ["send", *HACKRF[2:]], "both --device and --frequency"),
            (bench, ["send", *HACKRF, "--code", "none"], "none"),
            (busy, ["send", *HACKRF], "not in use"))]
        for process, fragment in calls:
            self.assertIn(fragment, bench.end(process, status=2)[1])
        self.assertNotIn("hackrf transmit", bench.settings())

    def test_a_radio_that_hangs_or_stalls_holds_no_command(self):
        stalled = Bench(self, "stall")
        failing = [(stalled.start("send", "photo.jpg", *HACKRF), "taken no samples"),
                   (stalled.start("receive", *RTLSDR), "given no samples"),
                   (Bench(self, "hang").start("link", "tx", *HACKRF, "--seconds", 0.1),
                    "not started within")]
        for words, number, status in ((["send"], signal.SIGINT, -signal.SIGINT),
                                      (["link", "tx"], signal.SIGTERM, 2)):
            bench = Bench(self, "hang")
            process = bench.start(*words, *HACKRF)
            bench.wait_for("hackrf open")
            process.send_signal(number)
            self.assertIn("interrupted", bench.end(process, status)[1])
        for process, fragment in failing:
            self.assertIn(fragment, stalled.end(process, status=2)[1])

    def test_a_wide_signal_comes_closer_to_dc_before_it_is_refused(self):
        def planned(sample_rate, width):
            request = Request(False, "driver=rtlsdr", 1e8, sample_rate, width, None, None)
            return plan(request, [(9e5, 2.4e6)])

        self.assertEqual(planned(1e5, 5e4), (9e5, 6e4))
        self.assertEqual(planned(1e7, 5e5), (2.4e6, 3e5))
        self.assertEqual(planned(2e6, 2e6), (2e6, 0))
        self.assertRaisesRegex(ValueError, "at most 2400000", planned, 4e6, 3e6)


if __name__ == "__main__":
    unittest.main()
