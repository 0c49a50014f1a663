# SPDX-License-Identifier: GPL-3.0-or-later
"""Python refuses each huge number within a second of processor time and 256 MB more."""

import os
import resource
import sys
import unittest

import numpy as np
from gnuradio import tanner
from scipy.sparse import coo_matrix
from support import CC, WIFI, TestCase

NR = "nr-bg2-z52"
HUGE = (2**31, 2**32 + 4, 2**64 + 4)
PACKETS = {"code": WIFI}

# What to call, arguments that work, and the others that take a number.
CALLS = [
    (tanner.code, {"source": CC}, "terminated tail_biting"),
    (tanner.block_decoder, {"code": WIFI}, "iterations threads clamp"),
    (tanner.stream_decoder, {"code": CC}, "iterations threads window updates"),
    (tanner.fec_decoder, {"code": WIFI}, "frames iterations"),
    (tanner.error_rate, {"frame": 8}, "window"),
    (tanner.interleaver, {"kind": "block", "length": 8, "columns": 2}, ""),
    (tanner.deinterleaver, {"kind": "random", "length": 8}, ""),
    (tanner.interleaver_order, {"kind": "random", "length": 8}, ""),
    (tanner.framer, {"length": 8}, "lead_in lead_out"),
    (tanner.deframer, {"length": 8}, "threshold"),
    (tanner.demapper, {"constellation": "qpsk"}, "window"),
    (tanner.psk_modulator, {}, "samples_per_symbol rolloff"),
    (tanner.psk_demodulator, {}, "samples_per_symbol bandwidth"),
    (tanner.transmitter, {}, "samples_per_symbol"),
    (tanner.transmit, {"data": b"a"}, "samples_per_symbol"),
    (tanner.receiver, {}, "samples_per_symbol frequency_offset search_range status_interval"),
    (tanner.dvbs2_receiver, {}, "samples_per_symbol search_range status_interval iterations"),
    (tanner.ccsds_receiver, {"code": "ccsds-c2-8160"}, "samples_per_symbol roll_off"),
    (tanner.radio_receiver, {}, "samples_per_symbol search_range iterations window"),
    (tanner.packet_encoder, PACKETS, "history transmissions"),
    (tanner.tagged_packet_encoder, PACKETS, "history transmissions"),
    (tanner.packet_decoder, PACKETS, "memory iterations threads"),
    (tanner.tagged_packet_decoder, PACKETS, "memory iterations"),
    (tanner.burst_packet_decoder, PACKETS, "memory iterations"),
    (tanner.packet_size, {"code": WIFI, "length": 8}, "redundancy"),
    (tanner.nr_matching, {"code": NR, "message_bits": 500, "sent_bits": 1000},
     "rv bits_per_symbol blocks layers"),
    (tanner.nr_transport, {"bits": 808, "rate": 0.4, "sent_bits": 2000, "rnti": 1},
     "rv bits_per_symbol layers n_id codeword"),
    (tanner.wifi_matching, {"payload_bits": 800, "rate": "1/2", "symbol_bits": 104}, ""),
    (tanner.iterative_receiver, {"code": WIFI, "constellation": "qpsk"}, "rounds iterations"),
    (tanner.multiuser_spreader, {"code": 8, "user": 0, "spreading": 2}, ""),
    (tanner.multiuser_receiver, {"code": WIFI, "users": 2, "spreading": 2, "noise_power": 1.0},
     "rounds passes"),
    (tanner.multiuser_detect, {"chips": [0.5] * 8, "users": 2, "spreading": 2, "noise_power": 1.0},
     "passes"),
    (tanner.loop_decode, {"code": WIFI, "front_end": lambda priors: priors}, "users rounds"),
    (tanner.simulate, {"code": WIFI, "ebn0": 1.0, "max_bits": np.int64(1), "threads": 1},
     "users spreading rounds passes iterations"),
]


def outcome_under_caps(call):
    """Runs in a child, whose processor time starts from 0."""
    with open("/proc/self/statm") as sizes:
        most = int(sizes.read().split()[0]) * resource.getpagesize() + (256 << 20)
    resource.setrlimit(resource.RLIMIT_AS, (most, most))
    resource.setrlimit(resource.RLIMIT_CPU, (1, 1))
    try:
        call()
    except ValueError:
        return 0
    except BaseException as error:
        print(repr(error)[:300], file=sys.stderr)
    return 1


@unittest.skipUnless(sys.platform == "linux", "it reads Linux's /proc")
class Limits(TestCase):
    def assert_refused_at_once(self, call):
        if (child := os.fork()) == 0:
            os._exit(outcome_under_caps(call))
        self.assertEqual(os.waitpid(child, 0)[1], 0)

    def test_a_huge_number_in_every_argument(self):
        for make, usual, others in CALLS:
            make(**usual)
            for name in [key for key in usual if type(usual[key]) is int] + others.split():
                for value in HUGE:
                    with self.subTest(call=make.__name__, name=name, value=value):
                        self.assert_refused_at_once(lambda: make(**{**usual, name: value}))

    def test_huge_things(self):
        for number, call in enumerate((
                lambda: tanner.code(coo_matrix(([1], ([0], [0])), shape=(2**32 + 1, 2**32 + 4))),
                lambda: tanner.code("1 D^4000000000"),
                lambda: tanner.error_rate(2**32 + 4),
                lambda: tanner.constellation(np.arange(8192) * 1j),
                lambda: tanner.marker_bits("01" * 513),
                lambda: tanner.encode_packet(WIFI, bytes(65537)),
                lambda: tanner.simulate(WIFI, np.linspace(0, 9, 10001)),
                lambda: tanner.multiuser_receiver("dvbs2-normal-1/2", 128, 1024, 1))):
            with self.subTest(number=number):
                self.assert_refused_at_once(call)
