# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.code: where codes come from, and how they leave."""

import pickle

import numpy as np
from gnuradio import gr_unittest, tanner
from scipy import sparse
from support import TestCase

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


if __name__ == "__main__":
    gr_unittest.main()
