# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.code: where codes come from, and how they leave."""

import pickle

import numpy as np
from gnuradio import tanner
from scipy import sparse
from support import TestCase, run, to_llrs

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])

CC_395 = """
    1      D^251  D^353  D^376  D^278
    D^32   1      D^356  D^395  D^119
    D^256  D^37   1      D^359  D^312
    info: 3 4
"""


class Codes(TestCase):
    def test_block_code_by_name(self):
        code = tanner.code("WiFi-648-1/2")
        self.assertEqual((code.name, code.n, code.k, code.rate), ("wifi-648-1/2", 648, 324, 0.5))
        self.assertEqual((code.columns, code.checks, code.rank, code.ones), (648, 324, 324, 2376))
        self.assertEqual((code.memory, code.tail, code.circulant), (0, 0, 27))
        self.assertFalse(code.is_convolutional)
        self.assertTrue(code.fingerprint.startswith("d900397a84db0d35"))
        self.assert_same(code.info, range(324))
        self.assertIn(code.name, tanner.codes())

    def test_columns_that_are_never_sent(self):
        code = tanner.code("nr-bg2-z2")
        self.assertEqual((code.columns, code.n, code.rate), (104, 100, 0.2))
        self.assert_same(code.sent, range(4, 104))

    def test_polynomials_as_text(self):
        code = tanner.code(CC_395)
        self.assertEqual(code.fingerprint, tanner.code("cc-395-2/5").fingerprint)
        self.assertEqual((code.n, code.k, code.memory, code.girth()[0]), (5, 2, 395, 12))
        self.assertEqual(max(code.list_ones()[2]), 395)
        self.assertTrue(code.is_convolutional)
        self.assertEqual(tanner.code("1+D^2 1+D+D^2").memory, 2)
        with self.assertRaisesRegex(ValueError, "convolutional"):
            code.to_numpy()

    def test_matrices_both_ways(self):
        with_stored_zero = sparse.csr_matrix(np.ones((3, 7)))
        with_stored_zero.data[:] = HAMMING.ravel()
        for matrix in (HAMMING, HAMMING.tolist(), HAMMING.astype(bool), HAMMING.astype(float),
                       np.asfortranarray(HAMMING), sparse.csc_matrix(HAMMING), with_stored_zero):
            code = tanner.code(matrix)
            self.assertEqual((code.n, code.k), (7, 4))
            self.assert_same(code.to_numpy(), HAMMING)
            self.assert_same(code.to_scipy().toarray(), HAMMING)
        self.assertEqual(with_stored_zero.nnz, 21)
        self.assert_same(tanner.code(HAMMING.T, transpose=True).to_numpy(), HAMMING)

    def test_message_columns(self):
        code = tanner.code(HAMMING, info=[0, 4, 5, 6])
        message = self.bits(400)
        frames = tanner.encode(code, message).reshape(-1, 7)
        self.assert_same(frames[:, [0, 4, 5, 6]].ravel(), message)
        self.assertFalse((frames @ HAMMING.T % 2).any())

    def test_files_by_any_kind_of_path(self):
        code = tanner.code("wifi-648-5/6")
        for name in ("a b.alist", "\udcff.qc", "c.mtx"):
            path = self.folder / name
            code.export(path)
            for source in (path, str(path), bytes(path)):
                self.assertEqual(tanner.code(source).fingerprint, code.fingerprint)

    def test_export_warns_of_what_the_format_cannot_hold(self):
        with self.assertWarns(UserWarning) as caught:
            tanner.code("nr-bg2-z2").export(self.folder / "nr.alist")
        self.assertEqual(caught.filename, __file__)

    def test_a_code_can_be_pickled(self):
        path = self.folder / "h.hd"
        path.write_text("1 1/(1+D^3+D^7) D^2\npunctured: 2\n")
        codes = [tanner.code(name) for name in ("ccsds-c2", "cc-periodic-1025", path)] + [
            tanner.code(tanner.code("cc-203-1/2"), terminated=300),
            tanner.code([[1, 1, 0, 1], [0, 1, 1, 1]], info=[2, 3], punctured=[0]),
            tanner.code("2 1 5\n0 3\n")]
        path.unlink()
        for code in codes:
            copy, bits = pickle.loads(pickle.dumps(code)), self.bits(4 * code.k)
            self.assertEqual((copy.fingerprint, copy.circulant), (code.fingerprint, code.circulant))
            self.assert_same(tanner.encode(copy, bits), tanner.encode(code, bits))

    def test_masks_and_markers_may_be_lists(self):
        bits, mask = self.bits(324), [1, 1, 1, 0]
        self.assert_same(tanner.encode("wifi-648-1/2", bits, puncture=np.array(mask)),
                         tanner.encode("wifi-648-1/2", bits, puncture="1110"))
        self.assertEqual(tanner.packet_size("wifi-648-1/2", 9, puncture=mask),
                         tanner.packet_size("wifi-648-1/2", 9, puncture="1110"))
        self.assert_same(tanner.marker_bits(bits[:32]), bits[:32])
        with self.assertRaisesRegex(ValueError, "tanner.pattern"):
            tanner.puncturer("mine.pattern")

    def test_refusals(self):
        twice = sparse.coo_matrix(([True, True, True], ([0, 0, 0], [1, 1, 2])))
        for error, words, source, keywords in (
            ((ValueError, OSError), "wifi-648-1/2", "wifi-684-1/2", {}),
            ((ValueError, OSError), "absent", self.folder / "absent", {}),
            (ValueError, "NUL", "wifi-648-1/2\0x", {}),
            (ValueError, "text:2", "1 D\n1 D^x\n", {}),
            (ValueError, "found 2 in row 0, column 0", 2 * HAMMING, {}),
            (ValueError, "found 0.5", HAMMING / 2, {}),
            (ValueError, "found 2 in row 0, column 1", twice, {}),
            (ValueError, "shape", [1, 0, 1], {}),
            (TypeError, "built-in name", None, {}),
            (TypeError, "built-in name", 648, {}),
            (TypeError, "float", HAMMING, {"info": [0.5, 1, 2, 3]}),
            (ValueError, "-1", HAMMING, {"info": [-1, 1, 2, 3]}),
            (ValueError, str(2**32), HAMMING, {"info": [2**32, 1, 2, 3]}),
            (ValueError, "transpose", tanner.code(HAMMING), {"transpose": True}),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                tanner.code(source, **keywords)
        with self.assertRaises(OSError):
            tanner.code(HAMMING).export(self.folder / "absent" / "h.alist")


class StreamCodes(TestCase):
    """Rational and periodic codes, and block codes that are made of streams."""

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
        llrs = self.noisy(tanner.encode("cc-periodic-4097", message), 0.75)
        for options in ({}, {"schedule": "flooding"}):
            self.assert_same(tanner.decode("cc-periodic-4097", llrs, **options).bits, message)

    def test_flowgraphs(self):
        message = self.bits(9000)
        for code in ("cc-periodic-1025", "cc-203-1/2-rational"):
            for schedule in ("layered", "flooding"):
                sink = run(message, tanner.encoder(code), *to_llrs(),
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


class Equality(TestCase):
    def test_equal_codes_compare_equal_whatever_their_source(self):
        code = tanner.code("wifi-648-1/2")
        same = [tanner.code("wifi-648-1/2"), tanner.code(code.to_numpy(), info=code.info)]
        self.assertEqual({code, *same}, {code})
        for other in (tanner.code("wifi-648-2/3"), tanner.code(code, punctured=[0]), code.name,
                      tanner.code(code, message_order=code.info[::-1])):
            self.assertNotEqual(code, other)
        self.assertEqual(tanner.code("cc-203-1/2"), tanner.code("cc-203-1/2"))
        self.assertNotEqual(tanner.code("1 D^2 1+D"), tanner.code("1 D^3 1+D"))
