# SPDX-License-Identifier: GPL-3.0-or-later
"""The mapper, the demapper and the interleavers, beside GNU Radio's own blocks."""

import numpy as np
import pmt
from gnuradio import digital, dtv, tanner
from support import TestCase, captured_log, post, run, tag, tags_of


class Mapping(TestCase):
    def test_objects_with_a_symbol_map_equal_a_direct_sum(self):
        ring = np.exp(2j * np.pi * np.arange(8) / 8).tolist()
        mapped = digital.constellation_calcdist(ring, [3, 0, 6, 1, 7, 2, 4, 5], 8, 1)
        for stock in (mapped, mapped.base(), digital.constellation_qpsk(),
                      digital.constellation_16qam(), digital.constellation_dqpsk()):
            points, width = np.array(stock.points()), stock.bits_per_symbol()
            labels = stock.pre_diff_code() if stock.apply_pre_diff_code() else range(len(points))
            table = np.array(labels)[:, None] >> np.arange(width)[::-1] & 1
            sent = run(table.ravel(), tanner.mapper(stock), most=3).data()
            self.assert_same(sent, points)

            received = self.add_noise(np.tile(points, 20), 0.2)
            chances = np.exp(-abs(received[:, None] - points) ** 2 / 0.2)
            wanted = np.log(chances @ table / (chances @ (1 - table)))
            found = run(received, tanner.demapper(stock, 0.2), most=7).data()
            np.testing.assert_allclose(found, wanted.ravel(), atol=1e-3)
            theirs = np.ravel([stock.calc_soft_dec(point, 0.05) for point in points])
            self.assert_same(theirs > 0, table.ravel())

    def test_a_symbol_of_two_samples(self):
        stock = digital.constellation_calcdist([1, 1, 1, -1, -1, 1j, -1j, -1], [], 1, 2)
        bits = self.bits(1000)
        sent = run(bits, tanner.mapper(stock)).data()
        llrs = run(self.add_noise(sent, 0.01), tanner.demapper(stock), most=3).data()
        self.assert_same(np.array(llrs) > 0, bits)

    def test_tags_move_and_packets_fill_whole_symbols(self):
        bits = self.bits(10 + 7 + 5)
        tags = [tag(0, "len", 10), tag(4, "mark", 1), tag(10, "len", 7), tag(17, "frame_start", 1),
                tag(21, "burst_end", True)]
        for most in (1, 100):
            sink = run(bits, tanner.mapper("8psk", length_key="len"),
                       tanner.demapper("8psk", 0.1, length_key="len"), tags=tags, most=most)
            self.assert_same(np.array(sink.data()) > 0, np.insert(bits, [10, 10, 17, 17, 22], 0))
            self.assertEqual([tags_of(sink, key) for key in ("len", "mark", "frame_start")],
                             [[(0, 12), (12, 9)], [(3, 1)], [(21, 1)]])
            self.assertEqual(tags_of(sink, "burst_end"), [(26, True)])

    def test_the_noise_power_follows_tags_and_messages(self):
        block = tanner.demapper("bpsk", 1, noise_power_key="n0")
        post(block, "control", pmt.to_pmt({"noise_power": 2.0}))
        with captured_log() as log:
            post(block, "control", pmt.intern("loud"))
            sink = run(np.ones(6, complex), block,
                       tags=[tag(2, "n0", 0.5), tag(3, "n0", -1.0), tag(4, "n0", 4)])
            self.assertEqual(log().count("refused"), 2)
        self.assert_same(sink.data(), [2, 2, 8, 8, 1, 1])
        self.assertEqual(block.level(), (1, 4))

    def test_the_estimate_follows_a_step_in_gain(self):
        points, bits = tanner.constellation("16qam"), self.bits(4 * 8500)
        received = self.add_noise(points.map(bits), 0.05)
        gains = np.where(np.arange(8500) < 4096, 1e-3, 50)
        sink = run(received * gains, tanner.demapper(points), tags=[tag(5000, "frame_start", True)])
        wanted = points.demap(received, 0.05)
        self.assertLess(np.std(sink.data() - wanted), 0.1 * np.std(wanted))
        ((offset, snr_db),) = tags_of(sink, "snr_db")
        self.assertEqual(offset, 20000)
        self.assertAlmostEqual(snr_db, 13, delta=0.4)

    def test_priors_give_extrinsic_values(self):
        points, bits = tanner.constellation("16qam-sp"), self.bits(4000)
        received, sure = self.add_noise(points.map(bits), 0.28), 160.0 * bits - 80
        found = points.demap(received, 0.28, priors=sure).reshape(-1, 4)
        labels = bits.reshape(-1, 4) @ [8, 4, 2, 1]
        # With the other bits known, only two points are left.
        for index, mask in enumerate([8, 4, 2, 1]):
            zero, one = (abs(received - points.points[label]) ** 2
                         for label in (labels & ~mask, labels | mask))
            np.testing.assert_allclose(found[:, index], (zero - one) / 0.28, atol=1e-3)

    def test_options_are_read_back(self):
        block = tanner.demapper("16qam")
        self.assertEqual(block.options(), {"demapping": "exact", "noise_power": "auto"})
        block.set_options(demapping="max-log", noise_power=0.1)
        self.assertEqual(block.options(), {"demapping": "max-log", "noise_power": 0.1})
        self.assertAlmostEqual(block.snr_db(), 10, places=5)

    def test_bad_calls_are_refused(self):
        qpsk = tanner.constellation("qpsk")
        self.assert_refusals(
            ("wifi-16qam", lambda: tanner.mapper("x")),
            ("power of two", lambda: tanner.mapper([1, 2, 3])),
            ("NoneType", lambda: tanner.mapper(None)),
            ("a label for each", lambda: tanner.constellation([1, 2], [0])),
            ("noise_power", lambda: tanner.demapper(qpsk, -1)),
            ("max-log", lambda: tanner.demapper(qpsk, demapping="fast")),
            ("length_key", lambda: tanner.mapper(qpsk, lenght_key="x")),
            ("True or False", lambda: tanner.deframer(100, qpsk="no")),
            ("whole number", lambda: tanner.interleaver("random", 8, seed=True)),
            ("multiple of 2", lambda: qpsk.map([1])),
            ("need 2", lambda: qpsk.demap([1], 1, priors=[0])),
            ("no frames", lambda: tanner.interleaver("random", "cc-203-1/2")),
            error=(ValueError, TypeError))
        with captured_log() as log:
            run([255, 0], tanner.mapper(qpsk))
            self.assertIn("unpack", log())

    def test_interleavers_come_back_and_realign(self):
        bits, order = self.bits(300), tanner.interleaver_order("random", 100, seed=5)
        sink = run(bits, tanner.interleaver("random", 100, seed=5), tags=[tag(107, "a", 1)], most=7)
        self.assert_same(sink.data(), bits.reshape(3, 100)[:, order].ravel())
        self.assertEqual(tags_of(sink, "a"), [(107, 1)])
        slipped = np.insert(np.array(sink.data(), float), 100, 9)
        with captured_log() as log:
            sink = run(slipped, tanner.deinterleaver("random", 100, seed=5),
                       tags=[tag(101, "frame_start", True)])
            self.assertIn("1 of its 100", log())
        self.assert_same(sink.data(), bits)
        self.assertEqual(tags_of(sink, "frame_start"), [(100, True)])

    def dvb_blocks(self, modulation, rate, frame=dtv.FECFRAME_NORMAL):
        kind = getattr(dtv, f"MOD_{modulation.upper()}")
        rate = getattr(dtv, f"C{rate.replace('/', '_')}")
        return (dtv.dvb_ldpc_bb(dtv.STANDARD_DVBS2, frame, rate, dtv.MOD_OTHER),
                dtv.dvbs2_interleaver_bb(frame, rate, kind),
                dtv.dvbs2_modulator_bc(frame, rate, kind, dtv.INTERPOLATION_OFF))

    def test_every_dvb_name_and_interleaver_gives_the_symbols_of_gr_dtv(self):
        bits = self.bits(64800)
        names = [name for name in tanner.constellations() if "apsk" in name]
        for name in (*names, "dvbs2-8psk-2/3", "dvbs2-8psk-3/5"):
            _, modulation, rate = name.split("-")
            short = rate != "9/10"
            frame, length = (dtv.FECFRAME_SHORT, 16200) if short else (dtv.FECFRAME_NORMAL, 64800)
            theirs = run(bits, *self.dvb_blocks(modulation, rate, frame)[1:]).data()
            ours = run(
                bits, tanner.interleaver(name if rate == "3/5" else f"dvbs2-{modulation}", length),
                tanner.mapper(name if name in names else "dvbs2-8psk")).data()
            np.testing.assert_allclose(ours, theirs, atol=1e-6, err_msg=name)

    def test_symbols_of_gr_dtv_decode_half_a_db_above_the_standards_thresholds(self):
        for modulation, rate, threshold_db, points, order in (
                ("qpsk", "1/2", 1.00, "dvbs2-qpsk", None),
                ("8psk", "3/5", 5.50, "dvbs2-8psk", "dvbs2-8psk-3/5"),
                ("16apsk", "3/4", 10.21, "dvbs2-16apsk-3/4", "dvbs2-16apsk")):
            code, power = tanner.code(f"dvbs2-normal-{rate}"), 10 ** (-(threshold_db + 0.5) / 10)
            bits = self.bits(6 * code.k)
            sent = run(bits, *self.dvb_blocks(modulation, rate)).data()
            for setting in (power, "auto"):
                chain = [tanner.demapper(points, setting)]
                chain += [tanner.deinterleaver(order, code)] if order else []
                llrs = run(self.add_noise(sent, power), *chain).data()
                self.assert_same(tanner.decode(code, llrs).bits, bits)
