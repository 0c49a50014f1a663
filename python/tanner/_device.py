# SPDX-License-Identifier: GPL-3.0-or-later
"""The one opener of radios, for `tanner link`, `tanner send`, `tanner receive` and the blocks.

A driver can hang where no signal reaches it, so main() runs the radio in a process of its own. Its
standard input is a socket. It sends one byte there once the radio runs, and from then on the
socket carries complex float32 samples at the caller's rate, centred on the caller's frequency.
Shutting the socket down ends it. Status 0 means that all samples went out.
"""

from __future__ import annotations

import math
import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import numpy as np
from gnuradio import blocks, gr

DRAIN = 2_700_000  # Samples. A HackRF's driver holds 19 buffers of 131,072, and drops them to stop.
SETTLING_SECONDS = 0.1  # Of silence before the signal, while the driver's queue fills.
USABLE = 0.8  # The share of a radio's sample rate that its filters leave flat.
STALL_SECONDS = 5
OPENING_SECONDS = 60  # Some radios load their firmware first.
CLOSING_SECONDS = 120


class Request(NamedTuple):
    transmits: bool
    device: str
    frequency: float
    sample_rate: float
    width: float  # Of the band that must pass, in Hz.
    gain: float | None
    antenna: str | None

    def words(self) -> list[str]:
        return ["tx" if self.transmits else "rx",
                *("" if value is None else str(value) for value in self[1:])]

    @staticmethod
    def of(words: Sequence[str]) -> Request:
        mode, device, frequency, sample_rate, width, gain, antenna = words
        if not device.strip() or not frequency:
            raise ValueError("give both --device and --frequency for a radio")
        return Request(mode == "tx", device, float(frequency), float(sample_rate),
                       min(float(width), float(sample_rate)), float(gain) if gain else None,
                       antenna or None)


def _good_rates(radio: Any) -> list[tuple[float, float]]:
    """The ranges of sample rates, without those that a radio offers but does badly."""
    gains = set(radio.list_gains(0))
    least, most = 0.0, math.inf
    if {"AMP", "VGA"} <= gains and radio.list_antennas(0) == ["TX/RX"]:
        least = 8e6  # Below this a HackRF's filter lets images through.
    elif "TUNER" in gains:
        least, most = 9e5, 2.4e6  # Above this an RTL-SDR drops samples.
    ranges = [(max(each.minimum(), least), min(each.maximum(), most))
              for each in radio.get_sample_rate_range(0)]
    return sorted((low, high) for low, high in ranges if low <= high)


def plan(request: Request, ranges: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """Returns the radio's sample rate, and how far the signal is to stand from its DC spike.

    A receiver's spike is best outside the samples altogether. A transmitter's goes on the air, so
    it stays just beside the signal.
    """
    beside = 0.6 * request.width
    for shift in (beside if request.transmits else 0.6 * request.sample_rate, beside, 0):
        needed = (2 * shift + request.width) / USABLE
        needed = needed if shift else min(needed, request.sample_rate)
        for low, high in ranges:
            if high >= needed:
                multiple = math.ceil(max(low, needed) / request.sample_rate) * request.sample_rate
                return min(multiple, high), shift
    most = max((high for _, high in ranges), default=0)
    raise ValueError(f"the radio has at most {most:.9g} samples a second, which is too few for "
                     f"{request.width:.9g} Hz; lower the sample rate and the symbol rate")


def _set_antenna_and_gain(radio: Any, request: Request) -> None:
    if request.antenna is not None:
        if request.antenna not in (antennas := radio.list_antennas(0)):
            raise ValueError(f"--antenna: found '{request.antenna}'; this radio has "
                             + ", ".join(antennas))
        radio.set_antenna(0, request.antenna)
    # gr-soapy only logs a gain that is out of range, and goes on at the one that was set before.
    gains = radio.get_gain_range(0)
    gain = gains.minimum() if request.gain is None and request.transmits else request.gain
    if gain is not None:
        if not gains.minimum() <= gain <= gains.maximum():
            raise ValueError(f"--gain: found {gain:g}; this radio takes {gains.minimum():g} to "
                             f"{gains.maximum():g} dB")
        if radio.has_gain_mode(0):
            radio.set_gain_mode(0, False)
        radio.set_gain(0, gain)


def _tune(radio: Any, frequency: float, shift: float) -> float:
    """Returns where the frequency stands in the radio's samples."""
    ranges = [(each.minimum(), each.maximum()) for each in radio.get_frequency_range(0)]

    def is_in_range(value: float) -> bool:
        return not ranges or any(low <= value <= high for low, high in ranges)

    if not is_in_range(frequency):
        raise ValueError(f"--frequency: found {frequency:.10g}; this radio takes "
                         + ", ".join(f"{low:.10g} to {high:.10g}" for low, high in ranges) + " Hz")
    tuned = next(filter(is_in_range, (frequency - shift, frequency + shift, frequency)))
    radio.set_frequency(0, tuned)
    # A driver may settle on the nearest value that it has, and say nothing.
    found: float = radio.get_frequency(0)
    if not math.isclose(found, tuned, rel_tol=1e-4):
        raise ValueError(f"--frequency: the radio tuned to {found:.10g} in place of {tuned:.10g}; "
                         "use a frequency that it has")
    return frequency - found


def _resampler(rate_in: float, rate_out: float, width: float) -> list[Any]:
    from gnuradio import filter as filters

    lower = min(rate_in, rate_out)
    factor = Fraction(max(rate_in, rate_out) / lower).limit_denominator(10000)
    if factor == 1:
        return []
    ratio = factor if rate_out > rate_in else 1 / factor
    flat = min(max(width / 2, 0.35 * lower), 0.48 * lower)
    stop = min(lower - flat, 0.55 * lower)
    taps = filters.firdes.low_pass_2(ratio.numerator, rate_in * ratio.numerator, (flat + stop) / 2,
                                     stop - flat, 70)
    return [filters.rational_resampler_ccf(ratio.numerator, ratio.denominator, taps)]


def _open(request: Request) -> tuple[list[Any], float]:
    """Returns the blocks between the caller's samples and the air, and the radio's sample rate."""
    from gnuradio import soapy

    try:
        radio = (soapy.sink if request.transmits else soapy.source)(
            request.device, "fc32", 1, "", "", [""], [""])
    except (RuntimeError, ValueError) as error:
        cure = ("this radio cannot transmit" if request.transmits and "channels" in str(error) else
                "check that it is plugged in and not in use, and that its SoapySDR module is "
                "installed")
        raise ValueError(f"--device {request.device}: {str(error).rstrip('.')}; {cure}") from error
    rate, shift = plan(request, _good_rates(radio))
    _set_antenna_and_gain(radio, request)
    radio.set_sample_rate(0, rate)
    if not math.isclose(found := radio.get_sample_rate(0), rate, rel_tol=0.1):
        raise ValueError(f"--sample-rate: the radio set {found:.9g} in place of {rate:.9g}")
    step = 2 * math.pi * _tune(radio, request.frequency, shift) / found
    if request.transmits:
        return [*_resampler(request.sample_rate, found, request.width), blocks.rotator_cc(step),
                radio], found
    return [radio, blocks.rotator_cc(-step),
            *_resampler(found, request.sample_rate, request.width)], found


class _SocketEnd(gr.sync_block):  # type: ignore[misc]
    """Moves samples through the socket, and notes when the radio last took or gave any."""

    def __init__(self, line: socket.socket, transmits: bool, before: int, after: int) -> None:
        ports = ([np.complex64], None)
        super().__init__("tanner_device", ports[transmits], ports[not transmits])
        self._line, self._transmits = line, transmits
        self._silence, self._after = before, after  # Zeros that go before and after the samples.
        self._has_begun = self._has_ended = False
        self.is_done = False
        self.last_active = time.monotonic()

    def work(self, inputs: Any, outputs: Any) -> int:
        self.last_active = math.inf  # Waiting for the caller is no stall.
        try:
            if not self._has_begun and not self._silence:
                self._has_begun = True
                self._line.sendall(b"\0")
            if self._transmits:
                return self._fill(outputs[0])
            self._line.sendall(inputs[0].tobytes())
            return len(inputs[0])
        except ConnectionError:
            self.is_done = True
            return -1
        finally:
            self.last_active = time.monotonic()

    def _fill(self, samples: Any) -> int:
        if not self._silence and not self._has_ended:
            room = samples.view(np.uint8)
            size = self._line.recv_into(room)
            if size % 8:
                size += self._line.recv_into(room[size:], -size % 8, socket.MSG_WAITALL)
            if size:
                return size // 8
            self._has_ended, self._silence = True, self._after
        count = min(len(samples), self._silence)
        samples[:count] = 0
        self._silence -= count
        self.is_done = count == 0
        return count or -1


def _run(request: Request) -> None:
    chain, rate = _open(request)
    before, after = (math.ceil(seconds * request.sample_rate) * request.transmits
                     for seconds in (SETTLING_SECONDS, DRAIN / rate))
    end = _SocketEnd(socket.socket(fileno=0), request.transmits, before, after)
    top = gr.top_block()
    top.connect(*([end, *chain] if request.transmits else [*chain, end]))

    def flow() -> None:
        top.start()
        top.wait()

    # If a driver throws as its stream is set up, start() never returns. If the stream only fails
    # to start, gr-soapy takes no notice.
    running = threading.Thread(target=flow, daemon=True)
    running.start()
    while running.is_alive():
        running.join(0.05)
        if time.monotonic() > end.last_active + STALL_SECONDS:
            raise RuntimeError(f"--device {request.device}: the radio has "
                               f"{'taken' if request.transmits else 'given'} no samples for "
                               f"{STALL_SECONDS} s; check that it is plugged in and not in use")
    if not end.is_done:
        raise RuntimeError(f"--device {request.device}: the radio's stream broke off")


def main() -> NoReturn:
    # The terminal's signals are the caller's, which then ends this process in good order.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    os.environ.setdefault("SOAPY_SDR_LOG_LEVEL", "WARNING")
    try:
        _run(Request.of(sys.argv[1:]))
    except (ValueError, RuntimeError, ImportError) as error:
        print(f"tanner: {error}", file=sys.stderr, flush=True)
        os._exit(2)  # A driver that is stuck would hang an orderly exit.
    sys.exit(0)


class Radio:
    """Starts main(), and gives a flowgraph its end of the socket as `block`."""

    def __init__(self, request: Request, seconds: float | None = None) -> None:
        """Waits for the radio to run, for little more than `seconds` if those are given."""
        self._request = request
        self._line, far_end = socket.socketpair()
        program = (f"import sys; sys.path[0] = {str(Path(__file__).parents[2])!r}; "
                   f"from {__name__} import main; main()")
        with far_end:
            # GNU Radio and the drivers log to standard output, which is for the results.
            self._process = subprocess.Popen([sys.executable, "-c", program, *request.words()],
                                             stdin=far_end.fileno(), stdout=2)
        try:
            patience = min(OPENING_SECONDS, (seconds or math.inf) + STALL_SECONDS)
            if not select.select([self._line], [], [], patience)[0]:
                raise RuntimeError(f"--device {request.device}: the radio has not started within "
                                   f"{patience:g} s; check that it is not in use")
            if not self._line.recv(1):
                raise RuntimeError(f"--device {request.device}: the radio was not started")
        except BaseException:
            self._end(0)
            raise
        kind = blocks.file_descriptor_sink if request.transmits else blocks.file_descriptor_source
        self.block = kind(gr.sizeof_gr_complex, os.dup(self._line.fileno()))

    def _end(self, patience: float) -> bool:
        self._line.shutdown(socket.SHUT_WR if self._request.transmits else socket.SHUT_RDWR)
        try:
            return self._process.wait(patience) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            self._process.kill()
            self._process.wait()
            self._line.close()

    def close(self) -> None:
        """Waits until all samples are on the air, once the flowgraph has ended."""
        if not self._end(CLOSING_SECONDS if self._request.transmits else 2 * STALL_SECONDS):
            raise RuntimeError(f"--device {self._request.device}: the radio failed")
