# SPDX-License-Identifier: GPL-3.0-or-later
"""`tanner link`. The tests that open a radio are in tests/devices."""

import contextlib
import csv
import io
import math
import os
import threading

import numpy as np
from gnuradio import tanner
from gnuradio.tanner._link import main
from support import TestCase

SHORT = ["--code", "wifi-648-1/2", "--bytes", 36, "--packets", 20]
RADIO = ["--device", "driver=absent", "--frequency", 433.92e6]


class Link(TestCase):
    def setUp(self):
        super().setUp()
        self.air = self.folder / "air"

    def call(self, *words, status=0):
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            try:
                found = main([str(word) for word in words])
            except SystemExit as refusal:
                found = refusal.code
        self.assertEqual(found, status, out.getvalue() + err.getvalue())
        self.said = err.getvalue()
        return out.getvalue()

    def totals(self, *words, status=0):
        rows = csv.DictReader(self.call(*words, "--csv", status=status).splitlines())
        return {name: float(value or "nan") for name, value in list(rows)[-1].items()}

    def test_every_packet_arrives_within_2_db_of_the_curve_and_from_a_recording(self):
        curve = tanner.simulate("wifi-1944-1/2", 1.3, frame_errors=50, threads=1)
        self.assertGreater(curve.fer_low[0], 0.01)
        live = self.totals("loopback", "--ebn0", 3.3, "--packets", 100, "--record", self.air)
        again = self.totals("rx", "--file", self.air)
        for totals in (live, again):
            self.assertEqual([totals[name] for name in ("packets", "good", "errors_after")],
                             [100, 100, 0])
            self.assertAlmostEqual(totals["ebn0_db"], 3.3, delta=0.3)
            theory = math.erfc(10 ** (totals["esn0_db"] / 20)) / 2
            self.assertAlmostEqual(totals["ber_before"] / theory, 1, delta=0.05)

    def test_a_weak_signal_is_told_from_none(self):
        totals = self.totals("loopback", *SHORT, "--esn0", -2.8, "--frequency-offset", 0, status=1)
        self.assertGreater(totals["failed"], 5)
        self.assertEqual(totals["lost"], 20 - totals["good"])
        self.assertGreater(totals["ber_after"], 0.01)
        table = self.call("loopback", *SHORT, "--esn0", -40, "--lead-in", 0, status=1)
        self.assertEqual(table.splitlines()[-1].split()[1:], "- - 20 0 20 0 - -".split())
        self.assertIn("no packet", self.said)

    def test_the_usual_noise_lets_tiny_packets_through(self):
        self.assertEqual(self.totals("loopback", "--bytes", 16, "--packets", 20)["good"], 20)

    def test_wild_samples_from_a_pipe_do_not_stop_the_loops(self):
        self.call("tx", *SHORT, "--file", self.air, "--lead-in", 20000)
        sent = np.fromfile(self.air, np.complex64)
        sent[[1000, 2000, 3000]] = np.nan, complex(0, np.inf), 1e30
        os.mkfifo(pipe := self.folder / "pipe")
        threading.Thread(target=pipe.write_bytes, args=[sent.tobytes()], daemon=True).start()
        self.assertEqual(self.totals("rx", *SHORT, "--file", pipe)["good"], 20)
        self.assertIn("3 samples", self.said)

    def test_lost_samples_and_another_seed_show(self):
        both = [*SHORT, "--file", self.air, "--modulation", "qpsk"]
        self.call("tx", *both, "--lead-in", 20000)
        sent = np.fromfile(self.air, np.complex64)
        self.assertLess(abs(sent).max(), 1)
        heard = self.add_noise(1e-4j * sent, 2e-10)
        heard.tofile(self.air)
        self.assertEqual(self.totals("rx", *both)["good"], 20)

        middle = 4 * 25000
        np.delete(heard, slice(middle, middle + 4 * 2000)).tofile(self.air)
        self.assertIn(self.totals("rx", *both, status=1)["lost"], range(3, 9))
        self.call("rx", *both, "--seed", 1, status=1)
        self.assertIn("same --code", self.said)

    def test_ends_that_differ_are_told_what_to_compare(self):
        self.call("tx", *SHORT, "--file", self.air, "--lead-in", 20000)
        self.call("rx", *SHORT, "--file", self.air, "--code", "wifi-648-2/3", status=1)
        self.assertRegex(self.said, "another code.* same --code")
        self.call("rx", *SHORT, "--file", self.air, "--samples-per-symbol", 7, status=1)
        self.assertRegex(self.said, "no packet.* --modulation and --samples-per-symbol")

    def test_waveform_2_needs_no_lead_in_and_no_name_of_the_code(self):
        new = ["--waveform", 2, "--packets", 100, "--samples-per-symbol", 3.5]
        live = self.totals("loopback", *new, "--modulation", "qpsk", "--ebn0", 3.5,
                           "--frequency-offset", 1e5, "--record", self.air)
        again = self.totals("rx", *new, "--file", self.air, "--code", "wifi-648-1/2")
        for totals in (live, again):
            self.assertEqual([totals[name] for name in ("packets", "good", "errors_after")],
                             [100, 100, 0])
            self.assertAlmostEqual(totals["ebn0_db"], 3.5, delta=0.3)
            theory = math.erfc(10 ** (totals["esn0_db"] / 20) / math.sqrt(2)) / 2
            self.assertAlmostEqual(totals["ber_before"] / theory, 1, delta=0.1)
        self.call("rx", *new, "--file", self.air, "--seed", 1, status=1)
        self.assertIn("same --code, --bytes and --seed", self.said)

    def test_waveform_2_sends_streams_and_counts_what_fails(self):
        stream = ["--code", "cc-tanner-1/2", "--modulation", "64qam", "--packets", 400]
        self.assertEqual(self.totals("loopback", "--waveform", 2, *stream)["good"], 400)
        totals = self.totals("loopback", "--waveform", 2, *SHORT, "--modulation", "16qam",
                             "--esn0", 5.5, status=1)
        self.assertGreater(totals["failed"], 5)
        self.assertEqual((totals["packets"], totals["lost"]), (20, totals["failed"]))
        self.assertTrue(0.01 < totals["ber_after"] < 0.3)

    def test_waveform_2_refuses_the_flags_of_the_loops(self):
        for words in (["--lead-in", 5], ["--bandwidth", 2], ["--bytes", 2], ["--schedule", "eds"]):
            self.call("loopback", "--waveform", 2, *words, status=2)
            self.assertIn(words[0][2:], self.said)

    def test_a_stray_header_of_another_code_raises_no_hint(self):
        self.call("tx", *SHORT, "--file", self.air, "--lead-in", 20000,
                  "--code", "wifi-648-2/3", "--packets", 1)
        stray = np.fromfile(self.air, np.complex64)
        self.call("rx", *SHORT, "--file", self.air, status=1)
        self.assertIn("another code", self.said)
        self.call("tx", *SHORT, "--file", self.air, "--lead-in", 20000)
        np.concatenate([stray, np.fromfile(self.air, np.complex64)]).tofile(self.air)
        self.assertEqual(self.totals("rx", *SHORT, "--file", self.air)["good"], 20)
        self.assertEqual(self.said, "")

    def test_negative_numbers_may_have_an_exponent(self):
        totals = self.totals("loopback", *SHORT, "--frequency-offset", "-2e3",
                             "--clock-drift", "-.5E+2", "--ebn0", 10)
        self.assertEqual(totals["good"], 20)
        self.call("loopback", "--frequency-offset", "-6e5", status=2)
        self.assertIn("half of the sample rate", self.said)

    def test_time_ends_a_run_and_lines_come_meanwhile(self):
        lines = self.call("rx", "--file", "/dev/zero", "--seconds", 0.5, "--interval", 0.05,
                          status=1).splitlines()
        self.assertEqual(lines[0].split()[:2], ["seconds", "esn0_db"])
        self.assertEqual(lines[-1].split()[3:5], ["0", "0"])

    def test_nothing_is_sent_without_a_device_and_a_frequency(self):
        for words in ([], RADIO[:2], RADIO[2:], ["--device", " ", *RADIO[2:]],
                      [*RADIO[:3], 0], [*RADIO, "--file", self.air], [*RADIO, "--code", "none"]):
            self.call("tx", *words, status=2)
            self.assertNotIn("driver=absent", self.said)
        self.call("loopback", *RADIO, status=2)

    def test_bad_calls_say_what_would_work(self):
        np.float32([1, np.nan]).tofile(self.folder / "nan")
        np.float32([1, 1]).tofile(self.air)
        for words, fragment in (
                (["rx", "--file", self.folder / "absent"], "No such file"),
                (["rx", "--file", self.folder / "nan"], "complex float32"),
                (["rx", "--file", self.air, "--record", self.air], "overwrite"),
                (["tx", "--file", self.folder], "directory"),
                (["tx", "--file", "/dev/full"], "No space"),
                (["loopback", "--record", "/dev/full"], "No space"),
                (["loopback", "--modulation", "16qam"], "bpsk and qpsk"),
                (["loopback", "--rule", "best"], "min-sum"),
                (["loopback", "--bytes", 1.5], "whole number")):
            self.call(*words, status=2)
            self.assertIn(fragment, self.said)
