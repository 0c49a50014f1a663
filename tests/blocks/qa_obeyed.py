# SPDX-License-Identifier: GPL-3.0-or-later
"""The tags that blocks obey, the lock, and the other kinds of input and output."""

import pickle

import numpy as np
import pmt
from gnuradio import gr_unittest, tanner
from support import LiveRun, TestCase, captured_log, packet, post, run, tag, tags_of, to_soft

WIFI, CC = "wifi-648-1/2", "cc-203-1/2"


def starts(offsets, key="frame_start"):
    return [tag(offset, key, True) for offset in offsets]


def places(sink, key):
    return [offset for offset, _ in tags_of(sink, key)]


class FrameStart(TestCase):
    def test_junk_and_slips_cost_at_most_their_own_frame(self):
        message, soft = self.transmission(WIFI, 6 * 324)
        frames = [self.noisy(self.bits(500)), *soft.reshape(6, 648)]
        frames[2], frames[4] = np.delete(frames[2], 640), np.append(frames[4], 1)
        offsets = np.cumsum([len(frame) for frame in frames])[:-1]
        for most in (None, 77):
            with captured_log() as log:
                sink = run(np.concatenate(frames), tanner.block_decoder(WIFI, scale="auto"),
                           tags=starts(offsets), most=most)
                self.assertEqual((log().count("dropped"), log().count("erasures")), (2, 1))
            self.assert_same(sink.data(), message)
            self.assertEqual(places(sink, "frame_start"), list(range(0, 6 * 324, 324)))

    def test_the_mask_starts_again(self):
        sink = run([1, 1, 0, 1, 0, 1, 1, 0], tanner.puncturer("011"), tags=starts([4]))
        self.assertEqual((sink.data(), places(sink, "frame_start")), ([1, 0, 1, 1], [2]))
        sink = run([1.0, 2, 3, 4, 5], tanner.depuncturer("011"), tags=starts([3]))
        self.assertEqual((sink.data(), places(sink, "frame_start")),
                         ([0, 1, 2, 0, 3, 0, 4, 5], [5]))

    def test_every_chain_agrees_on_where_the_mask_starts(self):
        mask = "01111111111"
        for code, make in ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder)):
            message, offsets = self.bits(30 * 324), [0, 324, 5 * 324, 17 * 324]
            for sender in (lambda: [tanner.encoder(code, puncture=mask)],
                           lambda: [tanner.encoder(code), tanner.puncturer(mask)]):
                for receiver in ([make(code, puncture=mask)],
                                 [tanner.depuncturer(mask), make(code)]):
                    sink = run(message, *sender(), *to_soft(), *receiver, tags=starts(offsets))
                    self.assert_same(sink.data(), message)
                    self.assertEqual(places(sink, "frame_start"), offsets)

    def test_keys_can_be_renamed_or_turned_off(self):
        message, soft = self.transmission(WIFI, 2 * 324)
        late, wrong = np.append([1, 1], soft), starts([100])
        self.assert_same(run(late, tanner.block_decoder(WIFI, frame_start_key="sob"),
                             tags=starts([2], "sob") + wrong).data(), message)
        self.assert_same(run(soft, tanner.block_decoder(WIFI, frame_start_key=""),
                             tags=wrong).data(), message)


class Codes(TestCase):
    def test_a_tag_switches_encoder_and_decoder(self):
        for make, names, units in (
            (tanner.block_decoder, ["nr-bg2-z52", WIFI, "WIFI-1944-5/6", "nr-bg2-z52"] * 2, 3),
            (tanner.stream_decoder, [CC, "cc-395-2/5", CC], 2000),
        ):
            parts = [self.bits(units * tanner.code(name).k) for name in names]
            offsets = np.cumsum([0] + [len(part) for part in parts])[:-1].tolist()
            tags = [tag(offset, "code", name) for offset, name in zip(offsets, names)]
            message = np.concatenate(parts)
            self.assert_same(run(message, tanner.encoder(names[1]), tags=tags).data(),
                             np.concatenate([*map(tanner.encode, names, parts)]))
            sink = run(message, tanner.encoder(names[1]), *to_soft(), make(names[1]), tags=tags)
            self.assert_same(sink.data(), message)
            self.assertEqual(tags_of(sink, "code"), list(zip(offsets, names)))

    def test_a_bad_code_is_logged_and_the_present_one_stays(self):
        message, soft = self.transmission(WIFI, 4 * 324)
        tags = [tag(648, "code", "wifi-648"), tag(2 * 648, "code", CC), tag(3 * 648, "code", 7)]
        with captured_log() as log:
            self.assert_same(run(soft, tanner.block_decoder(WIFI), tags=tags).data(), message)
            self.assertEqual(log().count(f"the code stays {WIFI}"), 3)


class Bursts(TestCase):
    def test_each_burst_has_its_own_padding_and_tail(self):
        message, ends = self.bits(9000), [0, 999, 1000, 8999]
        for code, make in ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder)):
            sink = run(message, tanner.encoder(code, padding="marked"), *to_soft(),
                       make(code, padding="marked"), tags=starts(ends, "burst_end"), most=500)
            self.assert_same(sink.data(), message)
            self.assertEqual(places(sink, "burst_end"), ends)

    def test_a_burst_comes_out_of_a_stream_that_goes_on(self):
        live = LiveRun(self, tanner.stream_decoder(CC))
        first, soft = self.transmission(CC, 3000)
        live.send(soft[:-1])
        post(live.source, "pdus", packet(soft[-1:], pmt.to_pmt({"burst_end": True})))
        self.assert_same(live.output(3000), first)

    def test_a_lone_frame_comes_out_of_an_idle_stream(self):
        for options in ({"scale": "auto"}, {"threads": 2}, {"rule": "binary"}):
            live = LiveRun(self, tanner.block_decoder(WIFI, **options))
            message, soft = self.transmission(WIFI, 324, 0.35)
            live.send(soft)
            self.assert_same(live.output(324), message)


class Values(TestCase):
    def test_the_lock_is_tagged_each_time_it_is_found(self):
        message, soft = self.transmission(CC, 150_000)
        soft = np.concatenate([self.noisy(self.bits(30_001)), np.delete(soft, 150_000)])
        sink = run(soft, tanner.stream_decoder(CC))
        (_, at_first), (found, _), (again, _) = locks = tags_of(sink, "locked")
        self.assertEqual([value for _, value in locks], [False, True, True])
        self.assertAlmostEqual(found, 15_000, delta=5000)
        self.assertAlmostEqual(again, 90_000, delta=5000)
        self.assert_same(sink.data()[-60_000:], message[-60_000:])
        self.assertEqual(tanner.decode(CC, soft).locked[[0, -1]].tolist(), [at_first, True])

    def test_hard_bits_in_and_soft_values_out(self):
        for code, make in ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder)):
            message = self.bits(20 * 324)
            sent = tanner.encode(code, message)
            received = sent ^ (self.rng.random(len(sent)) < 0.02)
            self.assertIsNone(tanner.decode(code, received, input="bits").soft)
            for span, wanted, place in (("message", message, 324), ("sent", sent, 648)):
                options = {"input": "bits", "output": "posterior", "span": span}
                sink = run(received, make(code, **options), tags=[tag(648, "mark", 1)])
                self.assert_same(np.array(sink.data()) > 0, wanted[:20 * place])
                self.assert_same(sink.data(), tanner.decode(code, received, **options).soft)
                self.assertEqual(places(sink, "mark"), [place])

    def test_a_pattern_goes_wherever_a_mask_does(self):
        path = self.folder / "mine.pattern"
        path.write_text("tanner-pattern 1 length 12 positions 4 11 5 2 8 end")
        pattern = tanner.pattern(CC, path, "3/5")
        self.assertEqual((pattern, pattern.rate, pattern.order.tolist()),
                         ("111110111110", 0.6, [11, 5, 2, 8]))
        self.assertEqual(tanner.pattern(CC, path), tanner.pattern(CC, path, 0.75))
        self.assertEqual(pickle.loads(pickle.dumps(pattern)).rate, 0.6)
        message = self.bits(3000)
        self.assert_same(run(message, tanner.encoder(CC), tanner.puncturer(pattern), *to_soft(),
                             tanner.stream_decoder(CC, puncture=pattern)).data(), message)


if __name__ == "__main__":
    gr_unittest.main()
