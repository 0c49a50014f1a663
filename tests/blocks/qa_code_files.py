# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.code on the files of NumPy and MATLAB, and with the keywords that say how to read."""

import gzip
import io
import os
import pickle
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
from gnuradio import tanner
from gnuradio.tanner import _array_file
from scipy import sparse
from scipy.io import savemat
from support import TestCase

SHIFTS = np.array([[1, 3, 0, -1, 0, -1], [4, -1, 2, 1, 0, 0], [-1, 2, 4, 3, -1, 0]])
LIFTED = tanner.code("6 3 5\n" + "\n".join(" ".join(map(str, row)) for row in SHIFTS))
H = LIFTED.to_numpy()


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


class ArrayFiles(TestCase):
    def assert_is_h(self, source, **keywords):
        self.assertEqual(tanner.code(source, **keywords).fingerprint, LIFTED.fingerprint)

    def test_each_way_to_save_a_matrix(self):
        """These are converted in this process, which is much quicker than in another."""
        for content in (saved(np.save, H.astype(bool)), saved(np.save, np.asfortranarray(H, ">f4")),
                        saved(np.savez, H), saved(np.savez_compressed, G=H.T, H=H, n=30),
                        saved(np.savez, a=H, notes=np.array([{}])),
                        saved(sparse.save_npz, sparse.csc_matrix(H)),
                        saved(sparse.save_npz, sparse.coo_matrix(H)),
                        saved(savemat, {"A": sparse.csc_matrix(H, dtype=bool), "text": "a"}),
                        saved(savemat, {"ldpc": {"H": H, "G": H.T, "n": 30}}, do_compression=True)):
            self.assert_is_h(_array_file.convert(content, None))
        large = tanner.code("wifi-1944-1/2")
        text = _array_file.convert(saved(np.save, large.to_numpy()), None)
        self.assertEqual(tanner.code(text).fingerprint, large.fingerprint)

    def test_a_crash_of_the_converter_is_a_refusal(self):
        """No file crashes every version of SciPy, so a stand-in for it crashes."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "scipy.py").write_text(
                "import os, signal\nprint('1 1 0', flush=True)\n"
                "os.kill(os.getpid(), signal.SIGKILL)\n")
            path = folder / "h.mat"
            path.write_bytes(saved(savemat, {"H": H}))
            with mock.patch.dict(os.environ, PYTHONPATH=name):
                self.assertRaisesRegex(ValueError, "h.mat: Python failed.*damaged",
                                       tanner.code, path)

    def test_what_holds_no_matrix_is_refused(self):
        two = saved(savemat, {"A": H, "B": H})
        outside = saved(np.savez, format="csr", shape=[2, 3], data=[1], indices=[7],
                        indptr=[0, 1, 1])
        for content, wanted, words in ((two, None, "--variable.*'A', 'B'"), (two, "C", "'C'"),
                                       (two[:200], None, "damaged"), (outside, None, "damaged"),
                                       (saved(np.save, H), "H", "without a name"),
                                       (saved(np.save, H)[:-1], None, "cut short"),
                                       (saved(np.save, H[0]), None, "two-dimensional"),
                                       (saved(np.save, H.astype(object)), None, "pickle"),
                                       (saved(sparse.save_npz, sparse.csr_matrix(H * 7)), None,
                                        "non-binary")):
            with self.assertRaisesRegex(ValueError, words):
                _array_file.convert(content, wanted)

    def test_files_are_told_by_their_content(self):
        (path := self.folder / "code").write_bytes(
            gzip.compress(saved(savemat, {"base": SHIFTS, "other": H})))
        self.assert_is_h(path, variable="base", lifting=5)
        with self.assertRaisesRegex(ValueError, "code: choose.*'base', 'other'"):
            tanner.code(path)
        (path := self.folder / "old.mat").write_bytes(saved(savemat, {"A": H}, format="4"))
        self.assert_is_h(path)

    def test_keywords_apply_to_arrays_too(self):
        self.assert_is_h(SHIFTS, lifting=5)
        self.assert_is_h([np.flatnonzero(row) for row in H], format="checks")
        self.assert_is_h(np.argwhere(H), format="pairs")
        for keywords in ({"lifting": 0}, {"lifting": 2**40}, {"format": ""}, {"variable": "H"}):
            with self.assertRaisesRegex(ValueError, *keywords):
                tanner.code(SHIFTS, **keywords)
        with self.assertRaisesRegex(ValueError, "finished code"):
            tanner.code(LIFTED, lifting=5)

    def test_a_generator_matrix(self):
        generator = np.hstack([np.eye(8, dtype=int), self.rng.integers(0, 2, (8, 6))])
        with self.assertWarnsRegex(UserWarning, "generator"):
            tanner.code(generator)
        message = self.rng.integers(0, 2, 8)
        self.assert_same(tanner.encode(tanner.code(generator, format="generator"), message),
                         message @ generator % 2)


class MessageOrder(TestCase):
    def setUp(self):
        super().setUp()
        self.order = self.rng.permutation(324)
        self.code = tanner.code("wifi-648-1/2", message_order=self.order,
                                sent_parts=[1] * 23 + [0])

    def test_info_warns_that_it_sorts(self):
        with self.assertWarnsRegex(UserWarning, "message_order"):
            code = tanner.code("wifi-648-1/2", info=self.order)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assert_same(pickle.loads(pickle.dumps(code)).info, range(324))

    def test_the_order_survives_pickling(self):
        from_text = tanner.code("1 1 0 1 0\n0 1 1 0 1\nmessage-order: 2 0 1\n")
        for code in (self.code, from_text):
            again = pickle.loads(pickle.dumps(code))
            self.assertEqual((again.n, list(again.info)), (code.n, list(code.info)))

    def test_frames_and_packets(self):
        message = self.rng.integers(0, 2, 324)
        sent = tanner.encode(self.code, message)
        self.assert_same(sent[self.order], message)
        result = tanner.decode(self.code, self.noisy(sent, 0.3), output="posterior")
        self.assert_same(result.soft > 0, message)
        data = self.rng.bytes(50)
        llrs = self.noisy(tanner.encode_packet(self.code, data), 0.3)
        self.assertEqual(bytes(tanner.decode_packet(self.code, llrs).data), data)
