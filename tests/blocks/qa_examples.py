# SPDX-License-Identifier: GPL-3.0-or-later
"""The example flowgraphs, compiled with grcc and run."""

import itertools
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import yaml
from gnuradio import blocks, gr, pdu, tanner
from support import ROOT, TestCase, packet, post

EXAMPLES = {path.stem: path for path in sorted(ROOT.glob("examples/*.grc"))}

# What each prints with its defaults.
VERDICTS = {
    "ccsds_downlink": "100 of 100 frames arrived",
    "convolutional_link": r"\d{6} bits were checked, and 0 were wrong",
    "modem_link": "The file came out equal.\nEs/N0 was [2-4] dB, and the offset 46 kHz",
    "multiuser": r"(User \d: 12000 bits were checked, and 0 were wrong.\n){8}",
    "turbo_demapping": "300000 bits were checked, and 0 were wrong",
    "ofdm_link": r"100 of 100 packets arrived, with \d{4,} bits corrected",
    "retransmission": r"200 of 200 packets delivered in \d+ transmissions",
}
TESTED_APART = {"block_link", "stream_link", "packet_link", "packet_rx_file"}


def runs_alone(path):
    """A radio must be named first, and a window never ends."""
    graph = yaml.safe_load(path.read_text())
    return graph["options"]["parameters"]["generate_options"] == "no_gui" and not any(
        block["id"].startswith("tanner_radio") for block in graph["blocks"])


class Examples(TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.programs = Path(folder.name)
        subprocess.run(["grcc", "-o", cls.programs, *EXAMPLES.values()], check=True)

    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        # GNU Radio 3.10.1 and 3.10.12 log their search for a kind of buffer, the first time that
        # they run in a home directory.
        return re.sub(r"(?m)^(vmcircbuf_prefs::get|gr::vmcircbuf) :\w+: .*\n", "", done.stdout)

    def program(self, name):
        return self.programs / f"{name}.py"

    def example(self, name, *words):
        return self.call(sys.executable, self.program(name), *words)

    def test_every_example_compiles_and_those_without_a_radio_run(self):
        self.assertLessEqual({*VERDICTS, *TESTED_APART}, set(EXAMPLES))
        for name, path in EXAMPLES.items():
            with self.subTest(name):
                compile(self.program(name).read_text(), name, "exec")
                if runs_alone(path) and name not in TESTED_APART:
                    self.assertIn(name, VERDICTS)
                    self.assertRegex(self.example(name), VERDICTS[name])

    def test_no_block_has_the_name_of_a_method_of_its_flowgraph(self):
        """Newer versions of GRC refuse such a name."""
        for name, path in EXAMPLES.items():
            names = {block["name"] for block in yaml.safe_load(path.read_text())["blocks"]}
            self.assertFalse(names & set(dir(gr.top_block())), name)

    def test_every_canvas_has_a_note(self):
        for name, path in EXAMPLES.items():
            notes = [block["parameters"]["comment"] for block in
                     yaml.safe_load(path.read_text())["blocks"] if block["id"] == "note"]
            self.assertGreater(len("".join(notes)), 80, name)

    def test_the_released_names_resolve(self):
        for link, end, driver in itertools.product(("packet", "convolutional"), ("tx", "rx"),
                                                   ("soapy", "uhd")):
            self.assertEqual(Path(tanner.example_file(f"{link}_{end}_{driver}.grc")).stem,
                             "radio_transmitter" if end == "tx" else "radio_receiver")

    def window(self, name):
        from PyQt5 import Qt

        type(self).application = Qt.QApplication.instance() or Qt.QApplication([])
        with mock.patch("sys.path", [str(self.programs), *sys.path]):
            return runpy.run_path(str(self.program(name)))[name]()

    def test_the_live_link_follows_its_choosers_and_sliders(self):
        top = self.window("live_link")
        self.start(top)
        self.wait_until(top.receiver.locked)
        top.set_esn0(20)
        top.set_offset(-70)
        top.set_code("wifi-1944-3/4")
        top.set_modulation("16qam")

        def has_followed():
            status = top.receiver.status()
            return ((status.code, status.modulation) == ("wifi-1944-3/4", "16qam")
                    and abs(status.snr_db - 20) < 1 and abs(status.frequency_offset + 70e3) < 100)

        self.wait_until(has_followed)

    def test_the_race_has_every_schedule_and_scores_each(self):
        top, frames = self.window("schedule_race"), 40
        top.disconnect(top.source, top.throttle, top.encoder)
        # It never ends, since the first decoder to end would end the scoreboard too.
        source = pdu.pdu_to_tagged_stream(gr.types.byte_t)
        top.connect(source, top.encoder)
        top.channel.set_output_multiple(1)
        self.start(top)
        post(source, "pdus", packet(self.bits(frames * top.code.k)))
        schedules = set(tanner.options()["schedule"].choices) - {"auto"}
        self.wait_until(lambda: {name for name, score in top.scoreboard.scores().items()
                                 if score[0] == frames} == schedules)
        scores = top.scoreboard.scores()
        for column in (1, 2):
            self.assertGreater(scores["flooding"][column], scores["layered"][column])
            self.assertGreater(scores["layered"][column], scores["rbp"][column])
        top.set_ebn0(3)
        self.assertEqual(top.scoreboard.scores()["rbp"][0], 0)

    def test_packets_cross_the_link_and_come_again_from_its_recording(self):
        self.assertEqual(self.example("packet_link", "--recording", "iq"),
                         "200 of 200 packets arrived.\n")
        self.assertEqual(self.example("packet_rx_file", "--recording", "iq"),
                         "200 packets arrived.\n")

    def test_harq_carries_more_than_a_fixed_rate(self):
        def carried(rates):
            report = self.example("retransmission", "--rates", rates, "--packets", "100")
            self.assertIn("100 of 100 packets delivered", report)
            return float(re.search(r"(\S+) bits a symbol", report)[1])

        self.assertGreater(carried("8/9,2/3,1/2,1/3"), carried("1/2"))

    def test_a_file_crosses_each_link(self):
        sent, received = ROOT / "LICENSE", self.folder / "received"
        for name in ("stream_link", "block_link"):
            with self.subTest(name):
                command = [name, "--input-file", sent, "--output-file", received]
                self.assertEqual(self.example(*command), "The file came out equal.\n")
                self.assertEqual(received.read_bytes(), sent.read_bytes())
                self.assertIn("with errors", self.example(*command, "--ebn0", "0"))

    def test_the_demo_reports_the_link(self):
        report = self.call(sys.executable, ROOT / "tools/demo_link.py", ROOT / "LICENSE",
                           self.folder / "received")
        self.assertRegex(report, r"(?s)found: +-83.0 kHz.*channel errors: +\d+,\d{3} in .*"
                                 "errors left: +0 .*Mb/s.*instruction set")

    def test_the_sliders_steer_the_error_rate(self):
        def run_with(**sliders):
            """Each run counts the first 540 frames, and so the same samples."""
            top = self.window("live_error_rate")
            for name, value in sliders.items():
                getattr(top, f"set_{name}")(value)
            self.assertEqual(top.rate, top.code.rate)
            top.disconnect(top.source, top.throttle)
            top.connect(top.source, blocks.head(1, 540 * 324), top.throttle)
            top.channel.set_output_multiple(1)
            top.run()
            self.assertEqual(top.errors.counts().frames, 540)
            return top.errors.counts().fer, top.decoder.options()

        self.assertLess(run_with(ebn0=4)[0], 0.01)
        self.assertGreater(run_with(ebn0=2, chosen_code="wifi-648-5/6")[0], 0.5)
        self.assertEqual(run_with(offset=0.75)[1]["offset"], 0.75)
        fer, options = run_with(ebn0=4, rule="sum-product", iterations=1)
        self.assertEqual(options["rule"], "sum-product")
        self.assertGreater(fer, 0.2)
        self.assertGreater(run_with(ebn0=0, rule="sum-product")[0], 0.5)
