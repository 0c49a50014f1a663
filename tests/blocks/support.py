# SPDX-License-Identifier: GPL-3.0-or-later
"""What the flowgraph tests share."""

import contextlib
import os
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, gr_unittest, pdu, tanner

ROOT = Path(__file__).resolve().parents[2]
COMMAND = os.environ.get("TANNER_COMMAND")
WIFI, CC = "wifi-648-1/2", "cc-203-1/2"
DECODERS = ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder))

needs_command = unittest.skipUnless(COMMAND, "the command was not built")


class TestCase(gr_unittest.TestCase):
    def setUp(self):
        # The case's own name is its seed, so it gets the same samples wherever it is moved.
        self.rng = np.random.default_rng(list(self.id().rpartition(".")[2].encode()))
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def bits(self, count):
        return self.rng.integers(0, 2, count, np.uint8)

    def data(self, count):
        return self.rng.integers(0, 256, count, np.uint8)

    def add_noise(self, symbols, power):
        noise = self.rng.normal(0, np.sqrt(power / 2), (len(symbols), 2)) @ [1, 1j]
        return (symbols + noise).astype(np.complex64)

    def over_the_air(self, sent, esn0_db, offset=0, samples_per_symbol=4):
        """The modem's samples in noise, with an offset in cycles per sample."""
        turned = sent * np.exp(2j * np.pi * offset * np.arange(len(sent)))
        return self.add_noise(turned, 0.4**2 * samples_per_symbol / 10 ** (esn0_db / 10))

    def noisy(self, sent, sigma=0.5):
        """Log-likelihood ratios of BPSK. At the default noise, 2% have the wrong sign."""
        received = 2.0 * np.asarray(sent) - 1 + self.rng.normal(0, sigma, len(sent))
        return (2 / sigma**2 * received).astype(np.float32)

    def transmission(self, code, count, sigma=0.5, **options):
        """A random message, and its LLRs."""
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

    def assert_refusals(self, *cases, error=ValueError):
        """Each case has words of the message, and the call that must raise it."""
        for words, call in cases:
            with self.subTest(words), self.assertRaisesRegex(error, words):
                call()

    def wait_until(self, condition):
        """The limit is there to end a broken run, and is no test of speed."""
        limit = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), limit, "the flowgraph has stalled")
            time.sleep(0.002)

    def start(self, top):
        """Its input may pause, so its blocks get their usual hold time."""
        self.addCleanup(os.environ.update, os.environ.copy())
        os.environ.pop("GR_CONF_TANNER_HOLD_MS", None)
        top.start()
        self.addCleanup(top.wait)
        self.addCleanup(top.stop)


def source_of(items, tags=()):
    items = np.asarray(items)
    make = {"f": blocks.vector_source_f, "c": blocks.vector_source_c}.get(
        items.dtype.kind, blocks.vector_source_b)
    return make(items.tolist(), False, 1, list(tags))


def sink_for(block):
    return {1: blocks.vector_sink_b, 4: blocks.vector_sink_f, 8: blocks.vector_sink_c}[
        block.output_signature().sizeof_stream_item(0)]()


def run(items, *chain, tags=(), most=None):
    """Sends the items through the blocks, `most` to a call, and returns the sink."""
    top, sink = gr.top_block(), sink_for(chain[-1])
    top.connect(source_of(items, tags), *chain, sink)
    top.run(*([most] if most else []))
    return sink


def run_ports(block, sources, outputs=1, most=None):
    """Runs a block with a source at each input, and returns the sink of each output."""
    top, sinks = gr.top_block(), [sink_for(block) for _ in range(outputs)]
    for port, source in enumerate(sources):
        top.connect(source, (block, port))
    for port, sink in enumerate(sinks):
        top.connect((block, port), sink)
    top.run(*([most] if most else []))
    return sinks


def to_llrs():
    """Two blocks that turn bits into LLRs of magnitude 8."""
    return blocks.char_to_float(1, 1 / 16), blocks.add_const_ff(-8)


def tag(offset, key, value):
    return gr.tag_utils.python_to_tag((int(offset), pmt.intern(key), pmt.to_pmt(value)))


def tags_of(sink, key):
    return [(found.offset, pmt.to_python(found.value)) for found in sink.tags()
            if pmt.symbol_to_string(found.key) == key]


def offsets_of(sink, key):
    return [offset for offset, _ in tags_of(sink, key)]


def length_tags(key, lengths):
    return [tag(at, key, length) for at, length in zip(np.cumsum([0, *lengths]), lengths)]


def post(block, port, message):
    block.to_basic_block()._post(pmt.intern(port), message)


def packet(items, metadata=pmt.PMT_NIL):
    items = np.asarray(items)
    make = pmt.init_f32vector if items.dtype.kind == "f" else pmt.init_u8vector
    return pmt.cons(metadata, make(len(items), items.tolist()))


class Inbox:
    """Keeps what a port gives, as metadata and items."""

    def __init__(self, top, block, port):
        self.sink = blocks.message_debug()
        top.msg_connect(block, port, self.sink, "store")

    def __len__(self):
        return self.sink.num_messages()

    def __getitem__(self, index):
        message = self.sink.get_message(range(len(self))[index])
        if pmt.is_dict(message):
            return pmt.to_python(message)
        return pmt.to_python(pmt.car(message)) or {}, np.array(pmt.to_python(pmt.cdr(message)))


class LiveRun:
    """A running flowgraph whose input comes when the test says so, and never ends."""

    def __init__(self, test, *chain):
        floats = chain[0].input_signature().sizeof_stream_item(0) == gr.sizeof_float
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
