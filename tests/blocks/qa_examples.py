# SPDX-License-Identifier: GPL-3.0-or-later
"""The example flowgraphs, compiled with grcc and run."""

import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml
from gnuradio import gr_unittest
from support import ROOT, TestCase

EXAMPLES = {path.stem: path for path in sorted(ROOT.glob("examples/*.grc"))}

# What each prints with its defaults.
VERDICTS = {
    "ccsds_downlink": "100 of 100 frames arrived",
    "convolutional_link": r"\d{6} bits were checked, and 0 were wrong",
    "multiuser": r"(User \d: 12000 bits were checked, and 0 were wrong.\n){8}",
    "turbo_demapping": "300000 bits were checked, and 0 were wrong",
    "ofdm_link": r"100 of 100 packets arrived, with \d{4,} bits corrected",
    "retransmission": r"200 of 200 packets delivered in \d+ transmissions",
}
TESTED_APART = {"block_link", "stream_link", "packet_link", "packet_rx_file"}


def runs_alone(path):
    """Opening a radio would search the network for it, and a window never ends."""
    graph = yaml.safe_load(path.read_text())
    return graph["options"]["parameters"]["generate_options"] == "no_gui" and not any(
        block["id"].startswith(("soapy", "uhd")) for block in graph["blocks"])


class Examples(TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.programs = Path(folder.name)
        subprocess.run(["grcc", "-o", cls.programs, *EXAMPLES.values()], check=True)

    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=300)
        self.assertEqual(done.returncode, 0, done.stdout)
        # GNU Radio 3.10.12 logs this the first time that it runs in a home directory.
        return re.sub(r"(?m)^vmcircbuf_prefs::get :info: .*\n", "", done.stdout)

    def program(self, name):
        return self.programs / f"{name}.py"

    def test_every_example_compiles_and_those_without_a_radio_run(self):
        self.assertLessEqual({*VERDICTS, *TESTED_APART}, set(EXAMPLES))
        for name, path in EXAMPLES.items():
            with self.subTest(name):
                compile(self.program(name).read_text(), name, "exec")
                if runs_alone(path) and name not in TESTED_APART:
                    self.assertIn(name, VERDICTS)
                    self.assertRegex(self.call(sys.executable, self.program(name)), VERDICTS[name])

    def test_packets_cross_the_link_and_come_again_from_its_recording(self):
        self.assertRegex(
            self.call(sys.executable, self.program("packet_link"), "--recording", "iq"),
            "(198|199|200) of 200 packets")
        self.assertRegex(
            self.call(sys.executable, self.program("packet_rx_file"), "--recording", "iq"),
            "(198|199|200) packets")

    def test_a_file_crosses_each_link(self):
        sent, received = ROOT / "LICENSE", self.folder / "received"
        for name in ("stream_link", "block_link"):
            with self.subTest(name):
                command = [sys.executable, self.program(name), "--input-file", sent,
                           "--output-file", received]
                self.assertEqual(self.call(*command), "The file came out equal.\n")
                self.assertEqual(received.read_bytes(), sent.read_bytes())
                self.assertIn("with errors", self.call(*command, "--ebn0", "0"))

    def test_the_demo_reports_the_link(self):
        report = self.call("env", "GR_CONF_PERFCOUNTERS_ON=True", sys.executable,
                           ROOT / "tools/demo_link.py", self.program("stream_link"),
                           ROOT / "LICENSE", self.folder / "received")
        self.assertRegex(report, r"(?s)channel errors: +\d+,\d{3} in .*errors left: +0 .*Mb/s.*"
                                 "instruction set")

    def test_the_sliders_steer_the_error_rate(self):
        from PyQt5 import Qt

        self.application = Qt.QApplication([])
        top = runpy.run_path(str(self.program("live_error_rate")))["live_error_rate"]()
        self.start(top)

        def frame_error_rate():
            # The first count takes in the frames that were already on their way.
            for frames in (3000, 500):
                top.errors.reset()
                self.wait_until(lambda: top.errors.counts().frames >= frames)
            return top.errors.counts().fer

        top.set_ebn0(4)
        self.assertLess(frame_error_rate(), 0.01)
        top.set_offset(0.75)
        self.assertEqual(top.decoder.options()["offset"], 0.75)
        top.set_rule("sum-product")
        self.assertEqual(top.decoder.options()["rule"], "sum-product")
        top.set_iterations(1)
        self.assertGreater(frame_error_rate(), 0.2)
        top.set_iterations(20)
        top.set_ebn0(0)
        self.assertGreater(frame_error_rate(), 0.5)


if __name__ == "__main__":
    gr_unittest.main()
