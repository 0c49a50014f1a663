# SPDX-License-Identifier: GPL-3.0-or-later
"""Code, mask and constellation change while a link runs, and no bit is lost."""

import numpy as np
from gnuradio import gr, gr_unittest, tanner
from support import (CC, WIFI, Inbox, LiveRun, TestCase, captured_log, offsets_of, packet, post,
                     run, sink_for, source_of, tags_of, to_llrs)


class Switch(gr.sync_block):
    """Passes bytes on, and makes a call at each of some offsets, as a chooser would."""

    def __init__(self, calls, has_taken):
        super().__init__("switch", [np.uint8], [np.uint8])
        self.calls, self.has_taken = sorted(calls.items()), has_taken

    def work(self, inputs, outputs):
        done = self.nitems_written(0)
        if self.calls and self.calls[0][0] == done:
            self.has_taken(done)
            self.calls.pop(0)[1]()
        count = min(len(inputs[0]), self.calls[0][0] - done if self.calls else len(inputs[0]))
        outputs[0][:count] = inputs[0][:count]
        return count


class Changes(TestCase):
    def carry(self, chain, calls, size=6000):
        """Asserts that the bytes arrive, and returns the sender's announcements."""
        data, top = self.data(size), gr.top_block()
        switch = Switch(calls, lambda at: self.wait_until(lambda: chain[0].nitems_read(0) == at))
        tap, sink = sink_for(chain[0]), sink_for(chain[-1])
        top.connect(source_of(data), switch, *chain, sink)
        top.connect(chain[0], tap)
        with captured_log() as log:
            top.run()
            self.assertNotRegex(log(), "tanner_.*(error|has decoded)")
        self.assert_same(sink.data(), data)
        self.assertEqual((tags_of(sink, "change"), chain[-1].failures()), ([], 0))
        return [(at, *value[:2]) for at, value in tags_of(tap, "change")]

    def ends(self, code, decoder=tanner.block_decoder, **options):
        return (tanner.encoder(code, packed=True, announce=True, padding="marked", **options),
                decoder(code, packed=True, padding="marked", **options))

    @staticmethod
    def on_both(pair, setter, value):
        return lambda: [getattr(block, setter)(value) for block in pair]

    def test_a_block_code_changes_at_a_frame_that_ends_a_byte(self):
        ends = self.ends(WIFI)
        mine = tanner.code(WIFI, message_order=np.arange(324)[::-1])
        told = self.carry([ends[0], *to_llrs(), ends[1]], {
            100: self.on_both(ends, "set_code", "wifi-1944-5/6"),
            1000: self.on_both(ends, "set_puncture", "11111111110"),
            2000: self.on_both(ends, "set_code", mine),
            3000: lambda: ends[0].set_code("nr-bg2-z7")})
        self.assertEqual([(setting, value.split()[:1]) for _, setting, value in told], [
            ("code", [WIFI]), ("puncture", []), ("code", ["wifi-1944-5/6"]),
            ("puncture", ["11111111110"]), ("code", [WIFI]), ("code", ["nr-bg2-z7"])])
        # Four frames of the message, and one of the marked padding.
        self.assertEqual(told[2][0], 5 * 648)

    def test_a_stream_changes_behind_its_tail(self):
        ends = self.ends(CC, tanner.stream_decoder)
        self.carry([ends[0], *to_llrs(), ends[1]], {
            1001: self.on_both(ends, "set_puncture", "111110"),
            3003: self.on_both(ends, "set_code", "cc-395-2/5")})

    def test_all_three_change_in_one_chain(self):
        ends = self.ends(WIFI)
        masks = tanner.puncturer("1", announce=True), tanner.depuncturer("1")
        maps = tanner.mapper("qpsk", announce=True), tanner.demapper("qpsk", 0.001)
        custom = tanner.constellation(tanner.constellation("8psk").points[::-1])
        steps = [(maps, "set_constellation", "64qam"), (masks, "set_pattern", "0111111111111"),
                 (ends, "set_code", "wifi-1296-2/3"), (maps, "set_constellation", custom),
                 (masks, "set_pattern", "11111111111111110"), (ends, "set_code", "ft8"),
                 (ends, "set_code", WIFI), (maps, "set_constellation", "bpsk")]
        self.carry([ends[0], masks[0], maps[0], maps[1], masks[1], ends[1]],
                   {601 * (step + 1): self.on_both(*how) for step, how in enumerate(steps)})
        self.assertEqual(maps[1].nitems_read(0), maps[0].nitems_written(0))

    def test_a_change_within_a_symbol_finds_its_bit(self):
        ends = self.ends("ft8")
        mapper = tanner.mapper("dvbs2-32apsk-3/4")
        told = self.carry([ends[0], mapper, tanner.demapper("dvbs2-32apsk-3/4", 0.001), ends[1]],
                          {10: self.on_both(ends, "set_code", "wifi-648-2/3")}, size=91 + 54 * 2)
        self.assertNotEqual(told[-1][0] % 5, 0)

    def test_a_receiver_alone_changes_at_its_next_frame(self):
        decoder = tanner.block_decoder(WIFI)
        (first, old), (second, new) = (self.transmission(WIFI, 648),
                                       self.transmission("wifi-1296-1/2", 648, puncture="1111110"))
        live = LiveRun(self, decoder)
        live.send(old[:1000])
        live.output(324)
        self.wait_until(lambda: decoder.status().samples == 1000)
        decoder.set_code("wifi-1296-1/2")
        decoder.set_puncture("1111110")
        live.send([*old[1000:], *new])
        self.assert_same(live.output(1296), [*first, *second])
        self.assertEqual(decoder.options()["puncture"], "1111110")

    def test_nothing_is_tagged_unless_it_is_asked_for(self):
        encoder, bits = tanner.encoder(WIFI), self.bits(648)
        encoder.set_code("wifi-1296-1/2")
        sent = run(bits, encoder)
        self.assert_same(sent.data(), tanner.encode("wifi-1296-1/2", bits))
        self.assertEqual(list(sent.tags()), [])

    def test_the_first_announcement_does_not_restart_a_mask(self):
        bits = self.bits(324)
        plain, told = (run(bits, tanner.encoder(WIFI, announce=announce),
                           tanner.framer(WIFI, lead_in=2), tanner.puncturer("1111110"))
                       for announce in (False, True))
        self.assertGreater(offsets_of(told, "change")[0], 0)
        self.assert_same(told.data(), plain.data())

    def test_packets_of_the_old_settings_still_decode(self):
        top, encoder = gr.top_block(), tanner.packet_encoder(WIFI)
        decoder, sent = tanner.packet_decoder(WIFI), []
        coded, found = Inbox(top, encoder, "out"), Inbox(top, decoder, "out")
        self.start(top)
        for setter, value in (("set_code", WIFI), ("set_code", "wifi-1296-3/4"),
                              ("set_puncture", "1111111110"), ("set_code", CC)):
            self.on_both((encoder, decoder), setter, value)()
            sent.append(self.data(200))
            post(encoder, "in", packet(sent[-1]))
            self.wait_until(lambda: len(coded) == len(sent))
        self.assertEqual(len(coded[2][1]),
                         tanner.packet_size("wifi-1296-3/4", 200, puncture="1111111110"))
        for _, bits in coded:
            post(decoder, "in", packet(self.noisy(bits, 0.3)))
        self.wait_until(lambda: decoder.frames() == len(sent) == len(found))
        self.assertEqual([data.tolist() for _, data in found], [data.tolist() for data in sent])

    def test_a_refusal_changes_nothing(self):
        decoder, packets = tanner.block_decoder(WIFI), tanner.packet_decoder(WIFI, rates="3/4,1/2")
        self.assert_refusals(
            ("use stream_decoder", lambda: decoder.set_code(CC)),
            ("1", lambda: decoder.set_puncture("000")),
            ("1", lambda: tanner.puncturer("10").set_pattern("2")),
            ("leave out puncture", lambda: packets.set_puncture("110")))
        message, llrs = self.transmission(WIFI, 324)
        self.assert_same(run(llrs, decoder).data(), message)


if __name__ == "__main__":
    gr_unittest.main()
