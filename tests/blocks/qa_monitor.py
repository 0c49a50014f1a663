# SPDX-License-Identifier: GPL-3.0-or-later
"""The Link Monitor, on a window that is not shown."""

import math
import subprocess
import sys

import numpy as np
import pmt
from gnuradio import gr, gr_unittest, pdu, tanner
from PyQt5 import QtWidgets
from support import WIFI, TestCase, captured_log, packet, post, sink_for, source_of

APPLICATION = QtWidgets.QApplication([])


def status(samples, locked=True, **fields):
    return pmt.to_pmt({"samples": samples, "locked": locked, **fields})


class Monitor(TestCase):
    def show(self, *messages, **settings):
        """The view, once the scheduler has delivered the messages."""
        self.monitor, top = tanner.link_monitor(**settings), gr.top_block()
        top.msg_connect(pdu.pdu_remove(pmt.PMT_T), "pdus", self.monitor, "status")
        for message in messages:
            post(self.monitor, "status", message)
        self.addCleanup(id, self.monitor)  # It must outlive the flowgraph.
        self.start(top)
        last = pmt.to_python(messages[-1])["samples"]
        readings = self.monitor._readings
        self.wait_until(lambda: any(reading.samples == last for reading in readings.copy()))
        self.monitor._view.refresh()
        return self.monitor._view

    def test_a_receivers_status_reaches_the_window(self):
        sent = tanner.transmit(self.data(600).tobytes(), code=WIFI)
        top, monitor = gr.top_block(), tanner.link_monitor(1e6)
        receiver = tanner.receiver(sample_rate=1e6, status_interval=1000)
        top.connect(source_of(self.over_the_air(np.pad(sent, 2000), 6, 0.01)), receiver)
        top.msg_connect(receiver, "status", monitor, "status")
        view = monitor._view
        self.assertEqual(view.lamp.text(), "No status")
        top.run()
        self.wait_until(lambda: APPLICATION.processEvents() or view.lamp.text() == "Locked")
        self.assertRegex(view.signal.text(), WIFI + r", qpsk; 0 of [1-9]\d* codewords failed")
        self.assertRegex(view.figures.text(), r"margin \+[45]\.\d dB; offset \+(9,9|10,0)\d\d Hz")
        self.assertAlmostEqual(view.curves["snr_db"].yData[-1], 6, delta=1)
        monitor.set_threshold_db(2)
        view.refresh()
        self.assertIn(f"margin {receiver.snr_db() - 2:+.1f} dB", view.figures.text())
        self.assertFalse(monitor.qwidget().grab().isNull())

    def test_the_margin_is_to_the_threshold_of_code_and_modulation(self):
        # The code's EXIT threshold is an Eb/N0 of 0.62 dB. 16-QAM's capacity at its rate is 5.3 dB.
        for modulation, threshold_db in (("bpsk", -2.39), ("qpsk", 0.62), ("16qam", 5.8)):
            view = self.show(status(1, snr_db=9.0, code="wifi-1944-1/2", modulation=modulation))
            self.assertAlmostEqual(view.curves["threshold_db"].yData[0], threshold_db, delta=0.15)
        view = self.show(status(1, snr_db=9.0, code="mine.qc", modulation="qpsk"))
        self.assertIn("no threshold is known", view.figures.text())

    def test_a_decoders_status_reaches_the_window(self):
        top, monitor, decoder = gr.top_block(), tanner.link_monitor(), tanner.block_decoder(WIFI)
        top.connect(source_of(self.transmission(WIFI, 3 * 324)[1]), decoder, sink_for(decoder))
        top.msg_connect(decoder, "status", monitor, "status")
        top.run()
        monitor._view.refresh()
        self.assertEqual((monitor._view.lamp.text(), monitor._view.signal.text()),
                         ("Locked", "0 of 3 frames failed"))

    def test_the_status_has_the_say_on_the_margin(self):
        view = self.show(status(1, snr_db=3.0, margin_db=2.0, modcod="QPSK 1/2", code="other"),
                         threshold_db=9)
        self.assertIn("margin +2.0 dB", view.figures.text())
        self.assertRegex(view.signal.text(), "^QPSK 1/2;")

    def test_the_plots_keep_the_latest_and_nothing_stale(self):
        view = self.show(status(50), *(status(at, at < 9, snr_db=at, fer=rate) for at, rate in (
            (5, 1.0), (6, 0.0), (7, math.nan), (8, 0.01), (9, 1.0))), sample_rate=2, history=4)
        self.assert_same(view.curves["snr_db"].xData, [3, 3.5, 4, 4.5])
        self.assert_same(view.curves["snr_db"].yData, [6, 7, 8, math.nan])
        np.testing.assert_allclose(view.curves["fer"].yData, [-6, -2, 0])
        self.assertEqual((view.lamp.text(), view.figures.text()), ("No lock", ""))

    def test_a_new_reception_clears_the_plots(self):
        view = self.show(status(50, snr_db=1.0), status(3, snr_db=2.0))
        self.assert_same(view.curves["snr_db"].yData, [2])

    def test_bad_messages_are_logged_and_end_nothing(self):
        with captured_log() as log:
            view = self.show(pmt.intern("word"), packet(self.data(3)), pmt.make_dict(),
                             status(1, snr_db="high"), status(1, snr_db="high"),
                             status(1, fer=math.inf), status(2, snr_db=4.0))
            for words in ("no dictionary", "no 'locked'", "'snr_db' is not", "'fer' is not"):
                self.assertIn(words, log())
            self.assertEqual(log().count("'snr_db' is not"), 1)
        self.assert_same(view.curves["snr_db"].yData, [4])

    def test_bad_arguments(self):
        self.assert_refusals(
            ("sample_rate: found 0", lambda: tanner.link_monitor(0)),
            ("history: found 1", lambda: tanner.link_monitor(history=1)),
            ("threshold_db: found inf", lambda: tanner.link_monitor(threshold_db=math.inf)))

    def test_qt_is_needed_only_by_the_block(self):
        program = ("import sys; from gnuradio import tanner; "
                   "assert not any('qt' in name.lower() for name in sys.modules); "
                   "tanner.link_monitor()")
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        self.assertIn("RuntimeError: the Link Monitor needs a QApplication", done.stderr)


if __name__ == "__main__":
    gr_unittest.main()
