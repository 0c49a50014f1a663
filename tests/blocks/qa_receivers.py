# SPDX-License-Identifier: GPL-3.0-or-later
"""DVB-S2 from gr-dtv's transmitter and CCSDS from one in NumPy, through every interface."""

import itertools
import runpy
import socket
import subprocess
import sys
from unittest import mock

import numpy as np
import pmt
from gnuradio import blocks, gr, gr_unittest, tanner
from support import COMMAND, ROOT, TestCase, captured_log, needs_command, source_of

with mock.patch("sys.path", [str(ROOT / "tools"), *sys.path]):
    from standard_signals import (THRESHOLDS, Channel, Mode, dummy_frame, send_adaptively,
                                  send_telemetry)

AR4JA, C2 = "ccsds-ar4ja-1024-1/2", "ccsds-c2-8160"
QUICK = Mode("8PSK 3/4")


def listen(samples, samples_per_symbol=2, standard="dvbs2", **settings):
    listener = tanner.radio_receiver(samples_per_symbol, standard=standard, **settings)
    return listener.push(samples) + listener.finish(), listener.status()


def joined(packets):
    return b"".join(packet.data for packet in packets)


class Case(TestCase):
    def broadcast(self, mode=QUICK, frames=4, esn0_db=12, **channel):
        sent, symbols = mode.send(self.rng, frames)
        return sent, Channel(esn0_db, roll_off=mode.roll_off, **channel).carry(self.rng, symbols)

    def damaged_broadcast(self):
        """Noise replaces the data of the third frame, and leaves its header and its place."""
        sent, symbols = QUICK.send(self.rng, 5)
        symbols[2, 200:1400] = self.add_noise(np.zeros(1200), 1)
        return sent, Channel(12).carry(self.rng, symbols)

    def two_streams(self, is_generic=False):
        (first, ones), (second, others) = (
            send_adaptively(self.rng, [QUICK] * 3, stream, is_generic) for stream in (7, 200))
        return first, second, Channel(12).carry(self.rng, np.hstack([ones, others]))

    def telemetry(self, code=AR4JA, modulation="bpsk", frames=6, **how):
        sent, symbols = send_telemetry(self.rng, code, modulation, frames, **how)
        esn0_db = (5 if code == C2 else 0.5) + (3 if modulation == "qpsk" else 0)
        return sent, Channel(esn0_db, 4, 0.35, 250e3, -90e3, 200).carry(self.rng, symbols)

    def open_player(self):
        player = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.addCleanup(player.close)
        player.bind(("127.0.0.1", 0))
        player.settimeout(60)
        return player, player.getsockname()[1]

    def assert_stream(self, found, sent):
        self.assertEqual(bytes(found), sent.tobytes())


class Dvbs2(Case):
    def test_a_signal_that_begins_abruptly_loses_no_frame(self):
        sent, symbols = QUICK.send(self.rng, 2)
        for silence in range(0, 2100, 300):
            samples = Channel(25).carry(self.rng, np.pad(symbols.ravel(), (silence, 0)))
            self.assert_stream(joined(listen(samples)[0]), sent)

    def test_dense_constellations_lock_without_pilots_at_any_offset(self):
        mode = Mode("32APSK 8/9", False)
        for offset in range(0, 5000, 500):
            sent, samples = self.broadcast(mode, 3, THRESHOLDS[mode.modcod] + 3, offset=offset)
            self.assert_stream(joined(listen(samples)[0]), sent)

    def test_a_phase_that_slips_is_mended(self):
        mode = Mode("8PSK 3/5", False, False)
        sent, samples = self.broadcast(mode, 12, THRESHOLDS["8PSK 3/5"] + 2)
        packets, status = listen(samples)
        self.assert_stream(joined(packets), sent)
        self.assertGreater(status.rescued_codewords, 0)

    def test_every_modcod(self):
        for number, (modcod, threshold) in enumerate(THRESHOLDS.items()):
            roll_off = (0.2, 0.25, 0.35)[number % 3]
            mode = Mode(modcod, number % 2 == 0, "9/10" not in modcod, roll_off)
            with self.subTest(mode):
                sent, samples = self.broadcast(mode, 3 if mode.short else 2, threshold + 3)
                packets, status = listen(samples, sample_rate=2e6)
                self.assert_stream(joined(packets), sent)
                self.assertEqual((status.modcod, status.has_pilots, status.is_short,
                                  status.roll_off), mode[:4])
                self.assertAlmostEqual(status.margin_db, status.snr_db - threshold)
                self.assertAlmostEqual(status.margin_db, 3, delta=0.7)
                self.assertAlmostEqual(status.frequency_offset, 200e3, delta=200)

    def test_modcods_alternate_among_dummy_frames(self):
        modes = [Mode("QPSK 1/4"), Mode("32APSK 3/4"), Mode("8PSK 3/5", False),
                 Mode("16APSK 2/3", short=False)] * 2
        sent, frames = send_adaptively(self.rng, modes)
        dummy = dummy_frame()
        symbols = np.concatenate([dummy, *frames[:3], dummy, dummy, *frames[3:]])
        packets, status = listen(Channel(15.5).carry(self.rng, symbols))
        self.assert_stream(joined(packets), sent)
        self.assertEqual((status.codewords, status.dummy_frames), (8, 3))

    def test_a_gold_code(self):
        sent, samples = self.broadcast(QUICK._replace(gold_code=131070))
        self.assert_stream(joined(listen(samples, gold_code=131070)[0]), sent)
        self.assertEqual(listen(samples, iterations=2)[1].packets, 0)

    def test_swapped_i_and_q_at_the_rate_of_an_rtl_sdr(self):
        sent, samples = self.broadcast(Mode("QPSK 4/5", False, roll_off=0.35), 4, 6.5,
                                       samples_per_symbol=1.6, symbol_rate=1.5e6, offset=100e3)
        packets, status = listen(1j * samples.conj(), 1.6)
        self.assert_stream(joined(packets), sent)
        self.assertTrue(status.is_mirrored)

    def test_lost_samples_cost_only_their_frames(self):
        sent, samples = self.broadcast(frames=8)
        packets, status = listen(np.delete(samples, np.s_[42000:47001]))
        rows = [row.tobytes() for row in sent]
        numbers = [rows.index(packet.data) for packet in packets if packet.ok]
        self.assertEqual(numbers, sorted(set(numbers)))
        self.assertEqual((numbers[0], status.failed_codewords), (0, 1))
        self.assertGreaterEqual(numbers[-1], len(sent) - 2)
        self.assertLessEqual(len(sent) - len(numbers), 2 * QUICK.capacity() // 188 + 3)

    def test_streams_are_selected(self):
        first, second, samples = self.two_streams()
        packets, status = listen(samples)
        self.assert_stream(joined(packets), first)
        self.assertEqual((status.stream, status.streams, status.other_frames), (7, (7, 200), 3))
        self.assert_stream(joined(listen(samples, stream=200)[0]), second)
        self.assertEqual([(packet.data[1], len(packet.data) - 10)
                          for packet in listen(samples, bbframes=True)[0]],
                         [(7, QUICK.capacity()), (200, QUICK.capacity())] * 3)

    def test_noise_gives_nothing(self):
        noise = self.add_noise(np.zeros(300000), 1)
        for settings in ({}, {"standard": "ccsds", "code": C2, "modulation": "qpsk"}):
            packets, status = listen(noise, **settings)
            self.assertEqual((packets, status.headers, status.refused_headers), ([], 0, 0))
            self.assertTrue(np.isnan(status.margin_db))

    def test_bad_calls(self):
        self.assert_refusals(
            ("standard: found 'dvbt'", lambda: tanner.radio_receiver(standard="dvbt")),
            ("from 1.5", lambda: tanner.dvbs2_receiver(1.4)),
            ("gold_code", lambda: tanner.dvbs2_receiver(gold_code=262142)),
            ("stream", lambda: tanner.dvbs2_receiver(stream=256)),
            ("window", lambda: tanner.dvbs2_receiver(window=5)),
            ("its own codes", lambda: tanner.radio_receiver(standard="dvbs2", codes=[C2])),
            ("gold_code", lambda: tanner.radio_receiver(gold_code=1)),
            ("bpsk or qpsk", lambda: tanner.ccsds_receiver(C2, "8psk")),
            ("roll_off", lambda: tanner.ccsds_receiver(C2, roll_off=0)),
            ("randomizer", lambda: tanner.ccsds_receiver(C2, randomizer="old")),
            ("no code for CCSDS telemetry", lambda: tanner.ccsds_receiver("ccsds-tc-128")))
        self.assertRaisesRegex(TypeError, "needs a code", tanner.radio_receiver, standard="ccsds")


class Ccsds(Case):
    def test_square_pulses_without_noise(self):
        for _ in range(4):
            sent, symbols = send_telemetry(self.rng, AR4JA, "bpsk", 6)
            packets, _ = listen(np.repeat(symbols + 0j, 4), 4, "ccsds", code=AR4JA)
            self.assert_stream(joined(packets), sent)

    def assert_frames(self, found, sent):
        """The first marker may be too weak to lock on."""
        frames = [row.tobytes() for row in sent]
        self.assertIn(found, (frames, frames[1:]))

    def test_codes_modulations_and_randomizers(self):
        for code, (modulation, on_q), randomizer in itertools.product(
                (AR4JA, C2), (("bpsk", False), ("qpsk", False), ("qpsk", True)),
                ("ccsds-255", "ccsds-131071", "none")):
            with self.subTest((code, modulation, on_q, randomizer)):
                sent, samples = self.telemetry(code, modulation, 4, randomizer=randomizer,
                                               on_q=on_q)
                packets = tanner.receive(samples, 4, standard="ccsds", code=code,
                                         modulation=modulation)
                self.assert_frames([packet.data for packet in packets], sent)
                starts = [packet.sample for packet in packets]
                self.assertLessEqual(np.ptp(np.diff(starts)), 2)
                self.assertGreater(starts[-1], starts[0])

    def test_a_named_randomizer_is_the_only_one_tried(self):
        sent, samples = self.telemetry(randomizer="ccsds-131071")
        for randomizer, expected in (("ccsds-131071", sent), ("ccsds-255", [])):
            packets = listen(samples, 4, "ccsds", code=AR4JA, randomizer=randomizer)[0]
            self.assert_frames([packet.data for packet in packets if packet.ok], expected)


class Blocks(Case):
    def run_block(self, make, samples):
        """Returns the bytes, and keeps the block, its symbols, its messages and its log."""
        with captured_log() as log:
            self.block, top = make(), gr.top_block()
            data, symbols = blocks.vector_sink_b(), blocks.vector_sink_c()
            top.connect(source_of(samples), self.block, data)
            top.connect((self.block, 1), symbols)
            inboxes = {port: blocks.message_debug() for port in ("out", "failed", "status")}
            for port, inbox in inboxes.items():
                top.msg_connect(self.block, port, inbox, "store")
            top.run()
            self.log = log()
        self.symbols = np.array(symbols.data())
        self.messages = {port: [inbox.get_message(i) for i in range(inbox.num_messages())]
                         for port, inbox in inboxes.items()}
        return bytes(data.data())

    def pdus(self, port):
        return [bytes(pmt.u8vector_elements(pmt.cdr(pdu))) for pdu in self.messages[port]]

    def test_a_transport_stream_with_status_and_symbols(self):
        sent, samples = self.broadcast(esn0_db=20)
        self.assert_stream(self.run_block(lambda: tanner.dvbs2_receiver(2), samples), sent)
        self.assert_stream(b"".join(self.pdus("out")), sent)
        self.assertEqual((len(self.symbols), self.log), (4 * 5400, ""))
        self.assertAlmostEqual(np.mean(self.symbols**8).real, 1, delta=0.1)
        last = pmt.to_python(self.messages["status"][-1])
        self.assertEqual((last["modcod"], last["stream"], last["streams"]), ("8PSK 3/4", None, ()))
        self.assertAlmostEqual(last["margin_db"], 20 - 7.91, delta=1)
        self.assertEqual(self.block.status(), listen(samples)[1])
        self.assertEqual(self.block.snr_db(), last["snr_db"])

    def test_failed_packets_are_flagged_or_dropped(self):
        sent, samples = self.damaged_broadcast()
        rows = np.frombuffer(self.run_block(lambda: tanner.dvbs2_receiver(2), samples),
                             np.uint8).reshape(-1, 188)
        is_flagged = rows[:, 1] >= 0x80
        self.assertEqual(self.pdus("failed"), [row.tobytes() for row in rows[is_flagged]])
        self.assertGreater(is_flagged.sum(), 0)
        self.assertLessEqual(set(map(bytes, rows[~is_flagged])), set(map(bytes, sent)))
        good = self.run_block(lambda: tanner.dvbs2_receiver(2, drop_failed=True), samples)
        self.assertEqual(good, rows[~is_flagged].tobytes())
        frames = self.run_block(lambda: tanner.dvbs2_receiver(2, bbframes=True), samples)
        self.assertEqual((len(frames), len(self.pdus("failed"))), (4 * (QUICK.capacity() + 10), 1))

    def test_the_log_says_why_nothing_or_less_comes_out(self):
        for words, samples, samples_per_symbol in (
                ("DVB-S2X", self.broadcast(Mode("QPSK 11/45"))[1], 2),
                ("generic stream", self.two_streams(is_generic=True)[2], 2),
                ("so far 7 200; stream 7 is taken", self.two_streams()[2], 2),
                ("check gold_code", self.broadcast(Mode("8PSK 3/4", False, gold_code=5))[1], 2),
                ("nothing was heard", self.add_noise(np.zeros(30000), 1), 2),
                ("nothing was heard.*symbol rate", self.add_noise(np.zeros(30000), 1), 1.6)):
            with self.subTest(words):
                self.run_block(lambda: tanner.dvbs2_receiver(samples_per_symbol, iterations=5),
                               samples)
                self.assertRegex(self.log, words)

    def test_transfer_frames_and_a_failed_one(self):
        sent, symbols = send_telemetry(self.rng, AR4JA, "bpsk", 5)
        symbols.reshape(5, -1)[2, 200:1200] *= self.rng.choice([-1, 1], 1000)
        samples = Channel(3, 4, 0.5, 250e3, 50e3).carry(self.rng, symbols)
        data = self.run_block(lambda: tanner.ccsds_receiver(AR4JA, roll_off=0.5), samples)
        good = [row.tobytes() for row in np.delete(sent, 2, 0)]
        self.assertEqual((self.pdus("out"), data), (good, b"".join(good)))
        failed, = self.messages["failed"]
        self.assertEqual(pmt.to_python(pmt.car(failed))["reason"], "checks")
        self.assertEqual(self.block.status().code, AR4JA)


class Example(Case):
    def test_a_recording_reaches_the_player(self):
        from PyQt5 import Qt

        sent, samples = self.broadcast(samples_per_symbol=1.6)
        samples.tofile(self.folder / "recording")
        subprocess.run(["grcc", "-o", self.folder, ROOT / "examples/dvbs2_video.grc"], check=True)
        self.application = Qt.QApplication([])
        make = runpy.run_path(str(self.folder / "dvbs2_video.py"))["dvbs2_video"]
        player, port = self.open_player()
        make(recording=str(self.folder / "recording"), port=port).run()
        self.assertEqual([player.recv(9999) for _ in range(4)],
                         [part.tobytes() for part in sent[:28].reshape(4, -1)])


@needs_command
class Command(Case):
    DVBS2 = ("--standard", "dvbs2", "--sample-rate", "2e6", "--symbol-rate", "1e6")

    def call(self, samples, *words, status=0):
        done = subprocess.run([COMMAND, "receive", "-", *map(str, words)], input=samples.tobytes(),
                              capture_output=True, cwd=self.folder)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout, done.stderr.decode()

    def test_to_a_file_at_the_rate_of_an_rtl_sdr(self):
        sent, samples = self.broadcast(QUICK._replace(gold_code=9), samples_per_symbol=1.6)
        said = self.call(samples, *self.DVBS2[:2], "--sample-rate", 2.4e6, "--symbol-rate", 1.5e6,
                         "--gold-code", 9, "-o", "video.ts")[1]
        self.assert_stream((self.folder / "video.ts").read_bytes(), sent)
        self.assertRegex(said, r"8PSK 3/4, SNR 1[12]\.\d dB, margin [34]\.\d dB")

    def test_a_datagram_has_seven_packets(self):
        sent, samples = self.broadcast()
        player, port = self.open_player()
        self.call(samples, *self.DVBS2, "-o", f"udp://127.0.0.1:{port}")
        datagrams = [player.recv(9999) for _ in range(5)]
        self.assertEqual([len(datagram) for datagram in datagrams[:4]], [1316] * 4)
        self.assert_stream(b"".join(datagrams), sent)

    def test_failed_data_gives_status_1(self):
        samples = self.damaged_broadcast()[1]
        packets = listen(samples)[0]
        self.assertEqual(self.call(samples, *self.DVBS2, status=1)[0], joined(packets))
        self.assertEqual(self.call(samples, *self.DVBS2, "--drop-failed", status=1)[0],
                         joined(packet for packet in packets if packet.ok))
        self.assertIn("nothing was heard", self.call(samples[:5000], *self.DVBS2, status=1)[1])
        self.assertIn("DVB-S2X", self.call(self.broadcast(Mode("QPSK 11/45"))[1], *self.DVBS2,
                                           status=1)[1])

    def test_streams_and_bbframes(self):
        _, second, samples = self.two_streams()
        data, said = self.call(samples, *self.DVBS2, "--stream", 200)
        self.assert_stream(data, second)
        self.assertIn("--stream selects another", said)
        self.assertEqual(self.call(samples, *self.DVBS2, "--bbframes")[0],
                         joined(listen(samples, bbframes=True)[0]))

    def test_telemetry(self):
        sent, samples = self.telemetry(C2, "qpsk", 3)
        words = ("--standard", "ccsds", "--code", C2, "--modulation", "qpsk")
        self.assertEqual(self.call(samples, *words)[0], sent.tobytes())
        self.assertEqual(self.call(samples, *words, "--randomizer", "none", status=1)[0], b"")

    def test_flags_of_another_standard_are_refused(self):
        for said, words in (("use dvbs2 or ccsds", ["--standard", "dvbt"]),
                            ("needs --code", ["--standard", "ccsds"]),
                            ("--gold-code is for --standard dvbs2", ["--gold-code", 1]),
                            ("--roll-off is for", [*self.DVBS2, "--roll-off", 0.2]),
                            ("--code is for", [*self.DVBS2, "--code", C2]),
                            ("--once is for", [*self.DVBS2, "--once"])):
            with self.subTest(said):
                self.assertIn(said, self.call(np.zeros(0), *words, status=2)[1])


if __name__ == "__main__":
    gr_unittest.main()
