# SPDX-License-Identifier: GPL-3.0-or-later
"""What the flowgraph tests share."""

import contextlib
import os
import tempfile
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, gr_unittest, pdu, tanner

ROOT = Path(__file__).resolve().parents[2]


class TestCase(gr_unittest.TestCase):
    def setUp(self):
        self.rng = np.random.default_rng(list(self.id().encode()))
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def bits(self, count):
        return self.rng.integers(0, 2, count, np.uint8)

    def noisy(self, sent, sigma=0.5):
        """Log-likelihood ratios of BPSK. At the default noise, 2% have the wrong sign."""
        received = 2.0 * np.asarray(sent) - 1 + self.rng.normal(0, sigma, len(sent))
        return (2 / sigma**2 * received).astype(np.float32)

    def transmission(self, code, count, sigma=0.5, **options):
        """A random message, and its soft values."""
        message = self.bits(count)
        return message, self.noisy(tanner.encode(code, message, **options), sigma)

    def unstructured_code(self, checks=120, columns=240):
        """A code without circulants, which is decoded across frames."""
        matrix = np.zeros((checks, columns), np.uint8)
        for column in range(columns):
            matrix[self.rng.choice(checks, 4, replace=False), column] = 1
        return tanner.code(matrix)

    def assert_same(self, found, expected):
        self.assertEqual(len(found), len(expected))
        np.testing.assert_array_equal(found, expected)

    def wait_until(self, condition):
        """The limit is there to end a broken run, and is no test of speed."""
        limit = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), limit, "the flowgraph has stalled")
            time.sleep(0.002)

    def start(self, top):
        top.start()
        self.addCleanup(top.wait)
        self.addCleanup(top.stop)


def source_of(items, tags=()):
    items = np.asarray(items)
    make = blocks.vector_source_f if items.dtype.kind == "f" else blocks.vector_source_b
    return make(items.tolist(), False, 1, list(tags))


def carries_floats(signature):
    return signature.sizeof_stream_item(0) == gr.sizeof_float


def sink_for(block):
    floats = carries_floats(block.output_signature())
    return blocks.vector_sink_f() if floats else blocks.vector_sink_b()


def run(items, *chain, tags=(), most=None):
    """Sends the items through the blocks, `most` to a call, and returns the sink."""
    top, sink = gr.top_block(), sink_for(chain[-1])
    top.connect(source_of(items, tags), *chain, sink)
    top.run(*([most] if most else []))
    return sink


def to_soft():
    """Two blocks that turn bits into sure soft values."""
    return blocks.char_to_float(1, 1 / 16), blocks.add_const_ff(-8)


def tag(offset, key, value):
    return gr.tag_utils.python_to_tag((int(offset), pmt.intern(key), pmt.to_pmt(value)))


def tags_of(sink, key):
    return [(found.offset, pmt.to_python(found.value)) for found in sink.tags()
            if pmt.symbol_to_string(found.key) == key]


def post(block, port, message):
    block.to_basic_block()._post(pmt.intern(port), message)


def packet(items, metadata=pmt.PMT_NIL):
    items = np.asarray(items)
    make = pmt.init_f32vector if items.dtype.kind == "f" else pmt.init_u8vector
    return pmt.cons(metadata, make(len(items), items.tolist()))


class LiveRun:
    """A running flowgraph whose input comes when the test says so, and never ends."""

    def __init__(self, test, *chain):
        floats = carries_floats(chain[0].input_signature())
        self.source = pdu.pdu_to_tagged_stream(gr.types.float_t if floats else gr.types.byte_t)
        self.source.set_min_output_buffer(1 << 18)
        self.test, self.top, self.sink = test, gr.top_block(), sink_for(chain[-1])
        self.top.connect(self.source, *chain, self.sink)
        test.start(self.top)

    def send(self, items):
        post(self.source, "pdus", packet(items))

    def output(self, count):
        """All the output, once there is at least that much."""
        self.test.wait_until(lambda: len(self.sink.data()) >= count)
        return self.sink.data()


@contextlib.contextmanager
def captured_log():
    """Gives a function that returns what GNU Radio has logged within the `with`."""
    saved = {stream: os.dup(stream) for stream in (1, 2)}
    with tempfile.TemporaryFile() as log:
        for stream in saved:
            os.dup2(log.fileno(), stream)
        try:
            yield lambda: os.pread(log.fileno(), 1 << 20, 0).decode()
        finally:
            for stream, copy in saved.items():
                os.dup2(copy, stream)
                os.close(copy)
