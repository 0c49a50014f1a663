# SPDX-License-Identifier: GPL-3.0-or-later
"""The example flowgraphs, compiled with grcc and run."""

import re
import runpy
import subprocess
import sys

from gnuradio import gr_unittest
from support import ROOT, TestCase


class Examples(TestCase):
    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, text=True, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def compile(self, name):
        self.call("grcc", "-o", self.folder, ROOT / "examples" / f"{name}.grc")
        return self.folder / f"{name}.py"

    def test_a_file_crosses_each_link(self):
        sent, received = ROOT / "LICENSE", self.folder / "received"
        for name in ("stream_link", "block_link"):
            with self.subTest(name):
                command = [sys.executable, self.compile(name), "--input-file", sent,
                           "--output-file", received]
                self.assertEqual(self.call(*command), "The file came out equal.\n")
                self.assertEqual(received.read_bytes(), sent.read_bytes())
                self.assertIn("with errors", self.call(*command, "--ebn0", "0"))

    def test_the_demo_reports_the_link(self):
        report = self.call("env", "GR_CONF_PERFCOUNTERS_ON=True", sys.executable,
                           ROOT / "tools/demo_link.py", self.compile("stream_link"),
                           ROOT / "LICENSE", self.folder / "received")
        self.assertRegex(report, r"(?s)channel errors: +\d+,\d{3} in .*errors left: +0 .*Mb/s.*"
                                 "instruction set")

    def test_the_snippets_of_the_manual_run(self):
        snippets = re.findall(r"```python\n(.*?)```", (ROOT / "docs/blocks.md").read_text(), re.S)
        self.assertTrue(snippets)
        for snippet in snippets:
            self.call(sys.executable, "-c", snippet)

    def test_the_sliders_steer_the_error_rate(self):
        from PyQt5 import Qt

        self.application = Qt.QApplication([])
        top = runpy.run_path(str(self.compile("live_error_rate")))["live_error_rate"]()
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
