# SPDX-License-Identifier: GPL-3.0-or-later
"""The decoders' own tags, other people's tags on their way through, and those that blocks obey."""

import numpy as np
import pmt
from gnuradio import tanner
from support import (CC, DECODERS, WIFI, LiveRun, TestCase, captured_log, offsets_of, packet, post,
                     run, tag, tags_of, to_llrs)


def starts(offsets, key="frame_start"):
    return [tag(offset, key, True) for offset in offsets]


def moved(items, offsets, *chain, most=None):
    """Where tags at these offsets come out."""
    sink = run(items, *chain, tags=[tag(at, "mark", i) for i, at in enumerate(offsets)], most=most)
    return [at for at, _ in sorted(tags_of(sink, "mark"), key=lambda found: found[1])]


class Tags(TestCase):
    def test_each_report_tags_its_first_bit(self):
        for code, make in DECODERS:
            _, llrs = self.transmission(code, 300 * 324)
            llrs[64_800:3 * 32_400] = np.nan
            result = tanner.decode(code, llrs)
            self.assertEqual(set(result.ok), {False, True})
            sink = run(llrs, make(code), most=999)
            starts = np.cumsum(result.lengths) - result.lengths
            for key in ("ok", "iterations", "corrected"):
                expected = [pair for pair, length in zip(zip(starts, getattr(result, key)),
                                                         result.lengths) if length]
                self.assertEqual(tags_of(sink, key), expected)

    def test_encoder_keeps_a_tag_on_its_bit(self):
        self.assertEqual(moved(self.bits(3 * 324), [0, 323, 324, 971], tanner.encoder(WIFI)),
                         [0, 323, 648, 2 * 648 + 323])

    def test_a_parity_tag_stays_in_its_frame(self):
        _, llrs = self.transmission(WIFI, 2 * 324)
        self.assertEqual(moved(llrs, [5, 324, 647, 648, 1295], tanner.block_decoder(WIFI)),
                         [5, 323, 323, 324, 647])

    def test_tags_return_to_their_bits_across_a_link(self):
        for code, make in DECODERS:
            offsets = sorted({0, 324 * 400 - 1, *self.rng.integers(0, 324 * 400, 200).tolist()})
            for most in (None, 101):
                self.assertEqual(moved(self.bits(324 * 400), offsets, tanner.encoder(code),
                                       *to_llrs(), make(code), most=most), offsets)

    def test_puncturing(self):
        self.assertEqual(moved(self.bits(12), [0, 2, 3, 4, 10], tanner.puncturer("1110")),
                         [0, 2, 3, 3, 8])
        self.assertEqual(moved(np.ones(9), [0, 2, 3, 8], tanner.depuncturer("1110")),
                         [0, 2, 4, 10])

    def test_a_tag_on_an_unsent_last_bit_lands_on_the_last_that_is_sent(self):
        self.assertEqual(moved(self.bits(12), [11], tanner.puncturer("1110")), [8])

    def test_tags_of_the_tail_and_the_padding_land_on_the_last_bit(self):
        for code, make, length in ((CC, tanner.stream_decoder, 90_000),
                                   (WIFI, tanner.block_decoder, 400),
                                   (WIFI, tanner.block_decoder, 648)):
            _, llrs = self.transmission(code, length, padding="marked")
            self.assertEqual(moved(llrs, [len(llrs) - 1], make(code, padding="marked")),
                             [length - 1])


class FrameStart(TestCase):
    def test_junk_and_slips_cost_at_most_their_own_frame(self):
        message, llrs = self.transmission(WIFI, 6 * 324)
        frames = [self.noisy(self.bits(500)), *llrs.reshape(6, 648)]
        frames[2], frames[4] = np.delete(frames[2], 640), np.append(frames[4], 1)
        offsets = np.cumsum([len(frame) for frame in frames])[:-1]
        for most in (None, 77):
            with captured_log() as log:
                sink = run(np.concatenate(frames), tanner.block_decoder(WIFI, scale="auto"),
                           tags=starts(offsets), most=most)
                self.assertEqual((log().count("dropped"), log().count("erasures")), (2, 1))
            self.assert_same(sink.data(), message)
            self.assertEqual(offsets_of(sink, "frame_start"), list(range(0, 6 * 324, 324)))

    def test_the_mask_starts_again(self):
        sink = run([1, 1, 0, 1, 0, 1, 1, 0], tanner.puncturer("011"), tags=starts([4]))
        self.assertEqual((sink.data(), offsets_of(sink, "frame_start")), ([1, 0, 1, 1], [2]))
        sink = run([1.0, 2, 3, 4, 5], tanner.depuncturer("011"), tags=starts([3]))
        self.assertEqual((sink.data(), offsets_of(sink, "frame_start")),
                         ([0, 1, 2, 0, 3, 0, 4, 5], [5]))

    def test_every_chain_agrees_on_where_the_mask_starts(self):
        mask = "01111111111"
        for code, make in DECODERS:
            message, offsets = self.bits(30 * 324), [0, 324, 5 * 324, 17 * 324]
            for sender in (lambda: [tanner.encoder(code, puncture=mask)],
                           lambda: [tanner.encoder(code), tanner.puncturer(mask)]):
                for receiver in ([make(code, puncture=mask)],
                                 [tanner.depuncturer(mask), make(code)]):
                    sink = run(message, *sender(), *to_llrs(), *receiver, tags=starts(offsets))
                    self.assert_same(sink.data(), message)
                    self.assertEqual(offsets_of(sink, "frame_start"), offsets)

    def test_keys_can_be_renamed_or_turned_off(self):
        message, llrs = self.transmission(WIFI, 2 * 324)
        late, wrong = np.append([1, 1], llrs), starts([100])
        self.assert_same(run(late, tanner.block_decoder(WIFI, frame_start_key="sob"),
                             tags=starts([2], "sob") + wrong).data(), message)
        self.assert_same(run(llrs, tanner.block_decoder(WIFI, frame_start_key=""),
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
            sink = run(message, tanner.encoder(names[1]), *to_llrs(), make(names[1]), tags=tags)
            self.assert_same(sink.data(), message)
            self.assertEqual(tags_of(sink, "code"), list(zip(offsets, names)))

    def test_a_bad_code_is_logged_and_the_present_one_stays(self):
        message, llrs = self.transmission(WIFI, 4 * 324)
        tags = [tag(648, "code", "wifi-648"), tag(2 * 648, "code", CC), tag(3 * 648, "code", 7)]
        with captured_log() as log:
            self.assert_same(run(llrs, tanner.block_decoder(WIFI), tags=tags).data(), message)
            self.assertEqual(log().count(f"the code stays {WIFI}"), 3)


class Bursts(TestCase):
    def test_each_burst_has_its_own_padding_and_tail(self):
        message, ends = self.bits(9000), [0, 999, 1000, 8999]
        for code, make in DECODERS:
            sink = run(message, tanner.encoder(code, padding="marked"), *to_llrs(),
                       make(code, padding="marked"), tags=starts(ends, "burst_end"), most=500)
            self.assert_same(sink.data(), message)
            self.assertEqual(offsets_of(sink, "burst_end"), ends)

    def test_a_burst_comes_out_of_a_stream_that_goes_on(self):
        live = LiveRun(self, tanner.stream_decoder(CC))
        first, llrs = self.transmission(CC, 3000)
        live.send(llrs[:-1])
        post(live.source, "pdus", packet(llrs[-1:], pmt.to_pmt({"burst_end": True})))
        self.assert_same(live.output(3000), first)
