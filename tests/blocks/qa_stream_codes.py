# SPDX-License-Identifier: GPL-3.0-or-later
"""Rational and periodic codes, and block codes made of streams, in Python and in flowgraphs."""

from gnuradio import gr_unittest, tanner
from support import TestCase, run, to_soft


class StreamCodes(TestCase):
    def test_one_line_of_text_in_any_dress(self):
        plain = tanner.code("1+D^2 1/(1+D^3)")
        self.assertEqual((plain.n, plain.columns, plain.dummies), (2, 3, 1))
        for text in ("1 + d**2, 1/(1 + d**3)", "H(D) = [1+D^{2} 1/(1+D^{3})]", "1+D² 1/(1+D³)",
                     r"\begin{bmatrix} 1+D^2 & \frac{1}{1+D^3} \end{bmatrix}"):
            self.assertEqual(tanner.code(text).fingerprint, plain.fingerprint)
        self.assertEqual(tanner.code("1+D^2 1/(1+D^3)", clear_denominators=True).fingerprint,
                         tanner.code("expand: no\n1+D^2+D^3+D^5 1").fingerprint)
        self.assert_same(tanner.code(plain, punctured=[1]).sent, [0, 2])

    def test_a_shortest_cycle(self):
        self.assertCountEqual(tanner.code("1+D D^4 D^6\nD^2 D^5 D^3").shortest_cycle(),
                              [(1, 0, 2), (0, 0, 1), (0, 1, 4), (1, 1, 5)])
        self.assertEqual(len(tanner.code("2 1 300\n0+1 0").shortest_cycle()), 600)
        self.assertEqual(tanner.code("1 1+D").shortest_cycle(), [])

    def test_periodic_codes_decode_with_default_options(self):
        self.assertEqual(tanner.code("cc-periodic-4097").period, 4096)
        message = self.bits(20001)
        soft = self.noisy(tanner.encode("cc-periodic-4097", message), 0.75)
        for options in ({}, {"schedule": "flooding"}):
            self.assert_same(tanner.decode("cc-periodic-4097", soft, **options).bits, message)

    def test_flowgraphs(self):
        message = self.bits(9000)
        for code in ("cc-periodic-1025", "cc-203-1/2-rational"):
            for schedule in ("layered", "flooding"):
                sink = run(message, tanner.encoder(code), *to_soft(),
                           tanner.stream_decoder(code, schedule=schedule, iterations=20))
                self.assert_same(sink.data(), message)

    def test_blocks_of_a_stream_code(self):
        ended = tanner.code("cc-203-1/2", terminated=500)
        ring = tanner.code("cc-203-1/2-rational", tail_biting=512)
        self.assertEqual((ended.k, ring.n, ring.circulant), (1500, 6 * 512, 512))
        for code in (ended, ring):
            message = self.bits(3 * code.k)
            self.assert_same(tanner.decode(code, self.noisy(tanner.encode(code, message))).bits,
                             message)
        for keywords in ({"terminated": -1}, {"terminated": 9, "tail_biting": 9}):
            with self.assertRaises(ValueError):
                tanner.code("cc-203-1/2", **keywords)

    def test_design(self):
        self.assertEqual(tanner.design.convolutional(periodic=65).code.period, 64)
        self.assertEqual(tanner.design.convolutional("wifi-648-3/4", unwrap=True).code.rate, 0.75)


if __name__ == "__main__":
    gr_unittest.main()
