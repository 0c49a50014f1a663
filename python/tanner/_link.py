# SPDX-License-Identifier: GPL-3.0-or-later
"""`tanner link`: sends known packets over a radio, a file or a simulated channel, and counts."""

from __future__ import annotations

import argparse
import contextlib
import math
import os
import re
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ._device import Radio, Request
from ._files import replacing
from ._link_modems import DECODER_FLAGS, LEAD_IN, ModemEnds, PskEnds
from ._link_packets import COLUMNS, SampleWriter
from ._options import options
from ._psk import LARGEST_SAMPLE

WIDTH = {"tx": 1.5, "rx": 2.35}  # In symbol rates: the signal, and with room for an offset.
USUAL_PACKETS = 1000
USUAL_EBN0_DB = 5


def _number(kind: type, least: float, most: float) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most or kind(value) != value:
            whole = "whole " if kind is int else ""
            raise argparse.ArgumentTypeError(
                f"found '{text}'; use a {whole}number from {least:g} to {most:g}")
        return kind(value)

    return read


def _add_flags(parser: argparse.ArgumentParser, mode: str) -> None:
    def flag(name: str, word: str, kind: Any, default: object, text: str, to: Any = parser) -> None:
        to.add_argument(f"--{name}", metavar=word, type=kind, default=default,
                        help=text if default is None else f"{text} Default: {default}.")

    both = parser.add_argument_group("Flags that must be the same at both ends")
    flag("waveform", "N", _number(int, 1, 2), 1, "Waveform 1 is that of the PSK modem, and 2 is "
         "that of the Transmitter and Receiver blocks. One of: 1, 2.", both)
    flag("code", "CODE", str, "wifi-1944-1/2", "The name of a built-in code, or a file.", both)
    flag("bytes", "N", _number(int, 1, 65536), 239, "The number of bytes in each packet.", both)
    flag("modulation", "NAME", str.lower, "bpsk", "The constellation; waveform 1 has only the "
         "first two. One of: bpsk, qpsk, 8psk, 16qam, 64qam.", both)
    flag("sample-rate", "HZ", _number(float, 1, 1e10), 1e6, "The number of samples in a second.",
         both)
    flag("samples-per-symbol", "N", _number(float, 2, 64), 4,
         "The number of samples in a symbol, from 2 to 64. Waveform 1 needs a whole number.", both)
    flag("seed", "N", _number(int, 0, 1e9), 0,
         "The seed of the packets' bytes, and of the noise in a loopback.", both)
    flag("packets", "N", _number(int, 1, 1e15), None,
         "The number of packets that were sent, so that losses at the start and the end count too."
         if mode == "rx" else f"Send N packets. Default: {USUAL_PACKETS}, and no end on a radio.")
    flag("seconds", "S", _number(float, 0.01, 1e9), None, "Stop after S seconds.")
    if mode != "rx":
        flag("lead-in", "N", _number(int, 0, 8e6), None,
             "With waveform 1, first send N idle symbols for the receiver to lock on to. Default: "
             + ", ".join(f"{count} for {name}" for name, count in LEAD_IN.items()) + ".")
    if mode != "loopback":
        flag("file", "FILE", str, None,
             "Use this file of complex float32 samples in place of a radio.")
        flag("device", "ARGS", str, None, "Use this SoapySDR radio, such as driver=hackrf.")
        flag("frequency", "HZ", _number(float, 1, 1e12), None,
             "Tune the radio to this carrier frequency.")
        flag("gain", "DB", _number(float, -200, 200), None,
             f"The radio's gain. Default: its {'lowest' if mode == 'tx' else 'own choice'}.")
        flag("antenna", "NAME", str, None, "The radio's antenna port. Default: its own choice.")
    else:
        level = parser.add_mutually_exclusive_group()
        flag("ebn0", "DB", _number(float, -50, 100), None,
             "Add noise at this Eb/N0, which counts all the energy that is sent for each payload "
             f"bit. Default: {USUAL_EBN0_DB}, or more where the receiver needs that.", level)
        flag("esn0", "DB", _number(float, -50, 100), None,
             "Add noise at this Es/N0, in place of --ebn0.", level)
        flag("frequency-offset", "HZ", _number(float, -1e10, 1e10), 2500,
             "The offset between the carriers of the two ends.")
        flag("clock-drift", "PPM", _number(float, -1e4, 1e4), 50,
             "The offset between the sample clocks of the two ends.")
        flag("delay", "N", _number(int, 0, 1e7), 1234, "Put N samples of noise before the signal.")
    if mode != "tx":
        flag("record", "FILE", str, None, "Keep the received samples in FILE.")
        flag("bandwidth", "X", _number(float, 0.01, 10), None,
             "With waveform 1, multiply the bandwidth of the tracking loops by X. Default: 1.")
        flag("interval", "S", _number(float, 0.01, 1e9), 1, "Print the totals every S seconds.")
        parser.add_argument("--csv", action="store_true", help="Print CSV in place of a table.")
        for name in DECODER_FLAGS:
            option = options()[name]
            choices = f" One of: {', '.join(option.choices)}." if option.choices else ""
            flag(name, "NAME" if choices else "N", str, None, option.help + choices)


def _join_negatives(words: Sequence[str]) -> list[str]:
    """argparse would take -30e3 for a flag, unless = joins it to its own."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _parse(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tanner link", allow_abbrev=False,
        description="Test a radio link with known packets, and report its SNR, its lost packets "
        "and its bit error rates. The exit status is 1 if a packet is lost.")
    modes = parser.add_subparsers(dest="mode", required=True, metavar="tx|rx|loopback")
    for mode, text in (("tx", "Send known packets to a radio or a file."),
                       ("rx", "Count the known packets that come from a radio or a file."),
                       ("loopback", "Send and count known packets over a simulated channel.")):
        _add_flags(modes.add_parser(mode, help=text, description=text, allow_abbrev=False), mode)
    call = parser.parse_args(_join_negatives(sys.argv[1:] if words is None else words))
    if call.mode != "loopback":
        on_air = (call.device, call.frequency, call.gain, call.antenna)
        if call.file is not None and on_air != (None,) * 4:
            raise ValueError("--file takes the place of a radio; leave out the radio's flags")
        if call.file is None and not ((call.device or "").strip() and call.frequency):
            raise ValueError("give both --device and --frequency for a radio, or --file")
    if call.packets is None and call.mode != "rx" and not getattr(call, "device", None):
        call.packets = USUAL_PACKETS
    return call


def _open_radio(call: argparse.Namespace) -> Radio:
    width = WIDTH[call.mode] * call.sample_rate / call.samples_per_symbol
    # Until the flowgraph runs, these signals must still end the radio's process.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    return Radio(Request(call.mode == "tx", call.device, call.frequency, call.sample_rate, width,
                         call.gain, call.antenna), call.seconds)


def _read_samples(path: str) -> Any:
    """A plain file is read first, since values that are not finite mostly mean another format."""
    if os.path.isfile(path) or os.path.isdir(path) or not os.path.exists(path):
        with open(path, "rb") as file:
            if (size := os.path.getsize(path)) < 8:
                raise ValueError(f"{path} has {size} bytes; use complex float32 samples")
            while (values := np.fromfile(file, np.float32, 1 << 20)).size:
                if not np.all(np.abs(values) < LARGEST_SAMPLE):
                    raise ValueError(f"{path} holds NaN or huge values; use complex float32 "
                                     "samples, as GNU Radio's File Sink writes them")
    return blocks.file_source(gr.sizeof_gr_complex, path)


def _channel(call: argparse.Namespace, ends: PskEnds | ModemEnds) -> list[Any]:
    from gnuradio import channels

    if abs(call.frequency_offset) >= call.sample_rate / 2:
        raise ValueError("--frequency-offset: keep it below half of the sample rate")
    gap_db = 10 * math.log10(ends.bits_per_symbol)
    usual_db = max(USUAL_EBN0_DB + gap_db, ends.least_esn0_db)
    esn0_db = call.esn0 if call.ebn0 is None else call.ebn0 + gap_db
    esn0 = 10 ** ((usual_db if esn0_db is None else esn0_db) / 10)
    noise = ends.amplitude * math.sqrt(call.samples_per_symbol / esn0)
    return [blocks.delay(gr.sizeof_gr_complex, call.delay),
            channels.channel_model(noise, call.frequency_offset / call.sample_rate,
                                   1 + call.clock_drift / 1e6, [1], call.seed + 1)]


class _Link:
    """The flowgraph of one call."""

    def __init__(self, call: argparse.Namespace) -> None:
        self.ends: PskEnds | ModemEnds = PskEnds(call) if call.waveform == 1 else ModemEnds(call)
        self.top = gr.top_block()
        self._is_listening = call.mode == "rx"
        self.radio: Radio | None = None
        self._expected = call.packets

        if call.mode == "rx":
            if call.file and call.record and os.path.exists(call.record) and os.path.samefile(
                    call.file, call.record):
                raise ValueError("--record would overwrite --file; name another")
            chain = [self._radio_block(call) if call.file is None else _read_samples(call.file)]
        else:
            chain = self.ends.sending(self.top)
        if call.mode == "tx":
            self._writer = None if call.file is None else SampleWriter(call.file)
            chain.append(self._writer or self._radio_block(call))
        else:
            chain += _channel(call, self.ends) if call.mode == "loopback" else []
            receiving = self.ends.receiving(self.top)
            self._writer = None if call.record is None else SampleWriter(call.record)
            if self._writer:
                self.top.connect(chain[-1], self._writer)
            chain += receiving
        self.top.connect(*chain)
        self._chain = chain

    def _radio_block(self, call: argparse.Namespace) -> Any:
        self.radio = _open_radio(call)
        return self.radio.block

    def _has_heard_the_last(self) -> bool:
        """A radio's stream never ends by itself."""
        return bool(self._is_listening and self.radio and self._expected
                    and self.ends.counts(0)["packets"] >= self._expected)

    def run(self, seconds: float | None, interval: float, report: Callable[[float], None]) -> bool:
        """Returns whether the flowgraph came to its own end. Ctrl-C ends it in good order.

        That is how a receiver's recording ends. Any other would be half of what was asked for.
        """
        stopped = threading.Event()
        if not self._writer:
            return self._watch(seconds, interval, report, stopped)
        with replacing(self._writer.path) as self._writer.file:
            is_whole = self._watch(seconds, interval, report, stopped)
            if self._writer.failure:
                raise self._writer.failure
            if stopped.is_set() and not self._is_listening:
                raise KeyboardInterrupt
        return is_whole

    def _watch(self, seconds: float | None, interval: float, report: Callable[[float], None],
               stopped: threading.Event) -> bool:
        ended = threading.Event()

        def wait() -> None:
            self.top.wait()
            ended.set()

        handlers = {number: signal.signal(number, lambda *_: stopped.set())
                    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
                    if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN}
        start, lines = time.monotonic(), 1
        self.top.start()
        threading.Thread(target=wait).start()
        try:
            while not ended.wait(0.02) and not stopped.is_set():
                if (elapsed := time.monotonic() - start) >= (seconds or math.inf):
                    break
                if self._writer and self._writer.failure or self._has_heard_the_last():
                    break
                if elapsed >= lines * interval:
                    lines = int(elapsed / interval) + 1
                    report(elapsed)
            self.seconds = time.monotonic() - start
            return ended.is_set()
        finally:
            self.top.stop()
            ended.wait()
            for number, handler in handlers.items():
                signal.signal(number, handler)


def _print_row(cells: dict[str, str], as_csv: bool) -> None:
    line = ",".join(cells[column] for column in COLUMNS) if as_csv else " ".join(
        f"{cells[column] or '-':>10}" for column in COLUMNS if COLUMNS[column])
    try:
        print(line, flush=True)
    except OSError as error:
        with contextlib.suppress(OSError):  # Or else Python would try again as it exits.
            sys.stdout.close()
        reason = "the pipe was closed by its reader" if isinstance(
            error, BrokenPipeError) else error.strerror
        raise RuntimeError(f"cannot write standard output: {reason}") from error


def _print_counts(counts: dict[str, float], as_csv: bool) -> None:
    _print_row({column: "" if math.isnan(counts[column]) else
                format(counts[column], ".12g" if isinstance(counts[column], int) else ".6g"
                       if as_csv else COLUMNS[column] or "") for column in COLUMNS}, as_csv)


def _test(call: argparse.Namespace) -> int:
    link = _Link(call)
    if call.mode == "tx":
        def tell(seconds: float) -> None:
            print(f"{seconds:.1f} s: {link.ends.sent()} packets made", file=sys.stderr)

        link.run(call.seconds, 5, tell)
        if link.radio:
            link.radio.close()
        tell(link.seconds)
        return 0

    _print_row({column: column for column in COLUMNS}, call.csv)
    is_whole = link.run(call.seconds, call.interval,
                        lambda seconds: _print_counts(link.ends.counts(seconds), call.csv))
    counts = link.ends.counts(link.seconds, call.packets if is_whole or link.radio else None)
    _print_counts(counts, call.csv)
    if link.radio:
        link.radio.close()
    if bad := link.ends.bad_samples():
        print(f"tanner: {bad} samples were NaN or huge, and were taken for 0", file=sys.stderr)
    heard, totals = counts["good"] + counts["failed"], link.ends.totals
    if totals.unknown:
        print(f"tanner: {totals.unknown} packets were not the known ones; give both ends "
              "the same --code, --bytes and --seed", file=sys.stderr)
    elif totals.other_codes > heard:  # Fewer may be noise.
        print(f"tanner: {totals.other_codes} packets were sent with another code; give both "
              "ends the same --code", file=sys.stderr)
    elif not heard:
        advice = "" if call.mode == "loopback" else (
            f"; if there is a signal, give both ends the same {link.ends.advice}")
        print(f"tanner: no packet was heard{advice}", file=sys.stderr)
    return 0 if counts["good"] and not counts["lost"] else 1


def main(words: Sequence[str] | None = None) -> int:
    """The status is 0 if every packet came through, 1 if not, and 2 for a bad call."""
    try:
        call = _parse(words)
        if words is None and call.mode != "tx":
            # GNU Radio and the drivers log to standard output, which is for the results.
            sys.stdout = os.fdopen(os.dup(1), "w")
            os.dup2(2, 1)
        return _test(call)
    except OSError as error:
        reason = f"{error.filename}: {error.strerror}" if error.filename else error
        print(f"tanner: {reason}", file=sys.stderr)
    except (ValueError, RuntimeError, ImportError) as error:
        print(f"tanner: {error}", file=sys.stderr)
    except MemoryError:
        print("tanner: out of memory", file=sys.stderr)
    except KeyboardInterrupt:
        print("tanner: interrupted; no file was replaced", file=sys.stderr)
    return 2
