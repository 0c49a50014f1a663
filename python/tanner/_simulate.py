# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate curves, from the same driver as `tanner simulate`."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _bindings
from ._checks import as_array, as_count, as_limit, as_name, as_seed, as_whole, without_nul
from ._code import Path, Source, code as make_code, _encode_path, warn
from ._options import Value, to_text


class ChannelPoint(NamedTuple):
    """The operating point that tanner.simulate() passes to a channel function of your own.

    A field that does not apply is NaN.
    """

    ebn0_db: float
    """Eb/N0 in dB, at the code rate after puncturing."""
    esn0_db: float
    """Es/N0 in dB."""
    probability: float
    """The probability that a bit is flipped or erased."""

    @property
    def sigma(self) -> float:
        """The standard deviation of Gaussian noise that gives this Es/N0 to symbols of ±1."""
        return float(np.sqrt(0.5 / 10 ** (self.esn0_db / 10)))


Channel = Callable[[Any, ChannelPoint, np.random.Generator], ArrayLike]


def simulate(
    code: Source,
    ebn0: ArrayLike | None = None,
    *,
    esn0: ArrayLike | None = None,
    probability: ArrayLike | None = None,
    channel: str | Channel = "awgn",
    modulation: str = "bpsk",
    demapping: str = "exact",
    interleaver: str = "auto",
    rounds: int | None = None,
    users: int | None = None,
    spreading: int | None = None,
    passes: int | None = None,
    frame_errors: float | None = None,
    max_bits: float | None = None,
    max_seconds: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: Path | None = None,
    progress: Callable[[Any], object] | None = None,
    **options: Value,
) -> np.recarray[Any, Any]:
    """Measures bit and frame error rates, by sending random messages through a simulated channel.

    It returns a NumPy record for each point, with the columns of `tanner simulate --csv`. Give the
    points with exactly one of `ebn0`, `esn0` and `probability`, as a number, a list, or a range
    such as "1:0.25:2". Each point ends at the first of its limits that is reached. If no limit is
    given, it ends at 100 frame errors or 1e9 bits.

        curve = tanner.simulate("wifi-648-1/2", ebn0=[1, 1.5, 2])
        print(curve.ebn0_db, curve.fer, curve[0].ber_high)

    code: A code, or "uncoded".
    ebn0: Eb/N0 in dB, at the code rate after puncturing.
    esn0: Es/N0 in dB.
    probability: The probability that a bit is flipped or erased.
    channel: "awgn", "rayleigh", "bsc", "erasure", or a function of (bits, point, random) that
        returns an LLR for each bit, positive for 1. `bits` has a frame in each row, `point` is a
        tanner.ChannelPoint, and `random` is a NumPy generator that follows `seed`.
    modulation: A name from tanner.constellations(), for the channels "awgn" and "rayleigh".
    demapping: "exact" or "max-log".
    interleaver: "none", or a kind of tanner.interleaver. "auto" means none for BPSK and QPSK, the
        standard's for DVB-S2's constellations and frame lengths, and otherwise "random".
    rounds: Makes the receiver iterative, with at most this many rounds of the demapper or the
        multi-user detector. `iterations` then applies to each round. With users it defaults to 100.
    users: The number of users, as in tanner.multiuser_receiver. The codewords of all users count as
        one frame, and Eb/N0 is that of each user.
    spreading: The spreading factor of each user, in chips per bit.
    passes: The number of passes of the multi-user detector in each round.
    frame_errors: The limit on wrong frames. With a convolutional code it counts error bursts.
    max_bits: The limit on message bits.
    max_seconds: The limit on time.
    seed: The same seed gives the same counts on any number of threads, and in the command.
    threads: The number of threads. By default it uses all cores, or one if `channel` is a function.
    save: A file that keeps the counts, so that the same call can resume after an interruption.
    progress: A function that is called many times a second with the present point's record.
    options: The options of the decoder, including `puncture`. `outer="bch"` adds the outer code of
        a DVB code, and Eb/N0 and the errors then refer to its message.
    """
    axes = {"ebn0": ebn0, "esn0": esn0, "probability": probability}
    given = [(axis, points) for axis, points in axes.items() if points is not None]
    if len(given) != 1:
        raise TypeError("give the points with one of ebn0, esn0 and probability, as in ebn0=[1, 2]")
    if callable(channel) and threads is None:
        threads = 1
    link = [_name_of(channel), as_name("modulation", modulation, "16qam"),
            as_name("demapping", demapping, "exact"), as_name("interleaver", interleaver, "none"),
            as_name("outer", options.pop("outer", "none"), "bch")]
    loop = {"rounds": rounds, "users": users, "spreading": spreading, "passes": passes}
    if options.get("sync") not in (None, False, "off"):
        raise ValueError("sync: a simulated stream never slips, so sync is off; leave it out")
    if not isinstance(max_seconds, (numbers.Real, type(None))):
        raise TypeError(f"max_seconds: found {max_seconds!r}; use a number")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: found {progress!r}; use a function of one argument, or None")

    made = None if isinstance(code, str) and code.lower() == "uncoded" else make_code(code)
    if made is not None:
        warn(_bindings.mask_warning(made, to_text(options).get("puncture", "")))

    rows = _bindings.simulate(
        made,
        link,
        [0 if count is None else as_count(name, count) for name, count in loop.items()],
        to_text(options),
        given[0][0],
        _as_points(*given[0]),
        None if frame_errors is None else as_limit("frame_errors", frame_errors),
        None if max_bits is None else as_limit("max_bits", max_bits),
        max_seconds,
        as_seed(seed),
        None if threads is None else as_whole("threads", threads),
        None if save is None else _encode_path(save),
        None if progress is None else _on_records(progress),
        _on_rows(channel) if callable(channel) else None,
    )
    return _as_records(rows)


def _name_of(channel: str | Channel) -> str:
    """A function's name tells it from the built-in channels, and is safe in a saved run."""
    if not callable(channel):
        return as_name("channel", channel, "awgn")
    name = getattr(channel, "__name__", type(channel).__name__)
    return re.sub(r"\W", "", str(name), flags=re.ASCII)[:60] + "()"


def _on_rows(channel: Channel) -> Callable[..., Any]:
    def send(bits: Any, rows: int, point: tuple[float, float, float], key: tuple[int, ...]) -> Any:
        bits = bits.reshape(rows, -1).view(np.int8)    # Signed, so that 2 * bits - 1 cannot wrap.
        random = np.random.default_rng(np.array(key, np.uint64).view(np.uint32))
        llrs = np.asarray(channel(bits, ChannelPoint(*point), random))
        if llrs.dtype.kind not in "fi" or llrs.shape not in (bits.shape, (bits.size,)):
            raise ValueError(f"channel: found {llrs.dtype} of the shape {llrs.shape} for bits of "
                             f"the shape {bits.shape}; return a signed real LLR for each bit")
        most = np.finfo(np.float32).max
        return np.clip(llrs, -most, most).astype(np.float32).ravel()
    return send


def _as_points(axis: str, points: ArrayLike) -> list[float]:
    if isinstance(points, str):
        return _bindings.parse_points(without_nul(axis, points), axis)
    # Through text, so that the float32 nearest to 0.1 is the point 0.1.
    return [float(str(point)) for point in as_array(axis, np.atleast_1d(points), 1) + 0]


def _on_records(function: Callable[[Any], object]) -> Callable[[dict[str, Any]], object]:
    return lambda row: function(_as_records([row])[0])


def _as_records(rows: list[dict[str, Any]]) -> np.recarray[Any, Any]:
    columns = {column: np.array([row[column] for row in rows]) for column in rows[0]}
    records = np.empty(len(rows), [(column, values.dtype) for column, values in columns.items()])
    for column, values in columns.items():
        records[column] = values
    return records.view(np.recarray)
