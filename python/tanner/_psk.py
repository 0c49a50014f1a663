# SPDX-License-Identifier: GPL-3.0-or-later
"""A single-carrier modem and a channel for it, put together from GNU Radio's own blocks."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from . import _bindings
from ._framing import marker_bits
from ._mapping import constellation, demapper, mapper

SPAN = 12  # Symbols that a pulse lasts.
AMPLITUDE = 0.5  # The root mean square, which keeps the peaks below 1.

LARGEST_SAMPLE = 1e15
MOST_OFFSET = 0.15  # Of the carrier, in symbol rates.
MOST_DRIFT = 3e-4  # Of the sample clock.
TIMING_BANDWIDTH = 0.001
# The gain of the frequency loop and the bandwidth of the phase loop. At rate 1/2, wider ones slip
# on noise, and a narrower phase loop cannot follow the jitter of the frequency.
LOOPS = {"bpsk": (3e-4, 0.012), "qpsk": (0.35e-4, 0.0045)}
THRESHOLDS = {"bpsk": 0.25, "qpsk": 0.33}  # Of a marker's squared correlation.


def _check(modulation: str, samples_per_symbol: int, rolloff: float) -> constellation:
    if modulation not in ("bpsk", "qpsk"):
        raise ValueError(f"modulation: found {modulation!r}; this modem has bpsk and qpsk")
    if samples_per_symbol not in range(2, 65):
        raise ValueError(f"samples_per_symbol: found {samples_per_symbol!r}; use 2 to 64")
    if not 0.2 <= rolloff <= 1:
        raise ValueError(f"rolloff: found {rolloff!r}; use 0.2 to 1")
    return constellation(modulation)


def _pulse(samples_per_symbol: int, rolloff: float) -> Any:
    """A root raised cosine whose mean square over a symbol is 1."""
    from gnuradio.filter import firdes

    taps = np.array(firdes.root_raised_cosine(1, samples_per_symbol, 1, rolloff,
                                              SPAN * samples_per_symbol + 1))
    return taps * math.sqrt(samples_per_symbol / np.sum(taps**2))


class _Chain(gr.hier_block2):  # type: ignore[misc]
    """Blocks in a row, behind one name."""

    def __init__(self, item_in: int, *chain: Any, item_out: int = gr.sizeof_gr_complex) -> None:
        super().__init__(f"tanner_{type(self).__name__}", gr.io_signature(1, 1, item_in),
                         gr.io_signature(1, 1, item_out))
        self.connect(self, *chain, self)
        self._chain = chain


class _normalizer(_Chain):
    """Brings the power to 1. GNU Radio's AGC would take a time that depends on the level."""

    def __init__(self, samples: int) -> None:
        divide, level = blocks.divide_cc(), blocks.rms_cf(1 / samples)
        level.set_tag_propagation_policy(gr.TPP_DONT)  # Or each tag would take both paths.
        super().__init__(gr.sizeof_gr_complex, blocks.delay(gr.sizeof_gr_complex, samples), divide)
        self.connect(self, level, blocks.add_const_ff(1e-15), blocks.float_to_complex(),
                     (divide, 1))


class psk_modulator(_Chain):
    """A block that turns bits into BPSK or QPSK samples with root-raised-cosine pulses.

    It is the transmitter of the older PSK modem. For a new link, use tanner.transmitter. Only the
    tags that a radio needs pass through: the length tag, and those whose keys begin with "tx_".

    modulation: "bpsk" or "qpsk".
    samples_per_symbol: An integer from 2 to 64.
    rolloff: The roll-off of the pulse, from 0.2 to 1.
    length_key: The key of the length tag, whose value is converted from bits to samples.
    """

    def __init__(self, modulation: str = "bpsk", samples_per_symbol: int = 4,
                 rolloff: float = 0.5, *, length_key: str = "packet_len") -> None:
        from gnuradio.filter import interp_fir_filter_ccf

        points = _check(modulation, samples_per_symbol, rolloff)
        shaper = interp_fir_filter_ccf(samples_per_symbol,
                                       AMPLITUDE * _pulse(samples_per_symbol, rolloff))
        super().__init__(gr.sizeof_char, mapper(points, length_key=length_key), shaper,
                         _bindings.burst_tagger(int(samples_per_symbol), length_key or ""))


class psk_demodulator(_Chain):
    """A block that turns the samples of a tanner.psk_modulator into LLRs.

    It recovers the gain, frequency, timing and phase. The first three arguments are those of the
    modulator. Its attribute `demapper` is the tanner.demapper that estimates the SNR. A sample that
    is NaN or huge is replaced by 0.

    marker: A sync marker, or "". Each occurrence resolves the phase, and the first LLR after it
        gets the tags `frame_start` and `corr_est`. Without a marker the LLRs may have the wrong
        polarity, which a deframer corrects.
    bandwidth: A factor on the bandwidth of each loop, from 0.01 to 10. Wider loops lock sooner, but
        need a stronger signal.
    """

    def __init__(self, modulation: str = "bpsk", samples_per_symbol: int = 4, rolloff: float = 0.5,
                 *, marker: str = "", bandwidth: float = 1) -> None:
        from gnuradio import digital
        from gnuradio.filter import fir_filter_ccf

        points, sps = _check(modulation, samples_per_symbol, rolloff), samples_per_symbol
        if not 0.01 <= bandwidth <= 10:
            raise ValueError(f"bandwidth: found {bandwidth!r}; use 0.01 to 10")
        frequency_gain, phase_bandwidth = LOOPS[modulation]
        # The FLL's own steps of phase would be noise to the Costas loop. Both gains replace those
        # that follow from its bandwidth, which must merely be positive.
        taps = 8 * sps + 1
        frequency = digital.fll_band_edge_cc(sps, rolloff, taps, frequency_gain)
        # GNU Radio 3.11 has dropped this delay. Without it, the timing loop would begin one sample
        # earlier in a recording, and could take longer to lock than the lead-in lasts.
        frequency.set_history(taps + 1)
        frequency.set_alpha(0)
        frequency.set_beta(frequency_gain * bandwidth / sps)
        gardner_slope = 8 * math.sin(math.pi * rolloff / 2) / (4 - rolloff**2) / sps
        timing = digital.symbol_sync_cc(digital.TED_GARDNER, sps, TIMING_BANDWIDTH * bandwidth, 1.5,
                                        gardner_slope, MOST_DRIFT * sps)
        phase = digital.costas_loop_cc(phase_bandwidth * bandwidth, 2**points.bits)
        # In noise the loops wander, and must stay where they can still catch a signal.
        for loop, most in ((frequency, 2 * math.pi * MOST_OFFSET / sps),
                           (phase, 8 * phase_bandwidth * bandwidth)):
            loop.set_max_freq(most)
            loop.set_min_freq(-most)

        self._cleaner = _bindings.sample_cleaner(LARGEST_SAMPLE)
        chain = [self._cleaner, _normalizer(256 * sps), frequency,
                 fir_filter_ccf(1, _pulse(sps, rolloff)), _normalizer(256 * sps), timing, phase]
        if marker:
            # The estimator can only tag an offset inside what it looks for, hence the zeros.
            known = [*points.map(marker_bits(marker)), 0, 0, 0]
            correlator = digital.corr_est_cc(known, 1, len(known) - 2, THRESHOLDS[modulation],
                                             digital.THRESHOLD_ABSOLUTE)
            # This loop takes its phase from the estimator's tags.
            derotator = digital.costas_loop_cc(0.001, 2**points.bits)
            derotator.set_beta(0)
            chain += [correlator, derotator, _bindings.start_tagger()]
        self.demapper = demapper(points, frame_start_key="corr_est")
        super().__init__(gr.sizeof_gr_complex, *chain, self.demapper, item_out=gr.sizeof_float)
