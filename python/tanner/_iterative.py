# SPDX-License-Identifier: GPL-3.0-or-later
"""A decoder in a loop with a demapper, a multi-user detector, or a front end of the caller's.

A round is one pass of the front end and `iterations` of the decoder. Of the decoder's other options
the loop takes schedule, rule, precision, early_stop, factor, offset and clamp.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code, _mapping
from ._checks import as_bits, as_count, as_name, as_real, as_seed, as_whole, check_multiple
from ._framing import frame_length
from ._keywords import STREAM_KEYS, core, takes
from ._options import Tunable, Value, to_text
from ._status import Reporting

Floats = NDArray[np.float32]

_LOOP = core("block_decoder", only=("schedule", "rule", "precision", "iterations", "early_stop",
                                    "factor", "offset", "clamp"))
_LOOP["iterations"] = _LOOP["iterations"]._replace(
    help="The decoder's iterations in each round. Auto is 5, or with few rounds 50 in all.")


@dataclass(frozen=True, eq=False)
class LoopResult:
    """The message, and one value for each frame in each other array.

    Where there are users, every array has a row for each.
    """

    bits: NDArray[np.uint8]
    """The best guess, also where decoding failed."""
    ok: NDArray[np.bool_]
    """Whether every check holds."""
    rounds: NDArray[np.int64]
    iterations: NDArray[np.int64]
    """In all rounds."""
    corrected: NDArray[np.int64]
    """Last values of the front end whose sign the decoder overruled."""


@takes("rounds", "interleaver", "columns", "seed", "demapping", "packed", "noise_power_key",
       *STREAM_KEYS, **_LOOP)
class iterative_receiver(_bindings.iterative_receiver, Tunable, Reporting):
    """Turns symbols into message bits, with the demapper and the decoder in a loop.

    noise_power: the mean of |noise|², or "auto" to estimate that and the gain for each frame.

    set_options() changes noise_power, rounds and the decoder's options.
    """

    def __init__(self, code: _code.Source, constellation: Any, noise_power: float | str = "auto",
                 **options: Value) -> None:
        super().__init__(_code.code(code), _mapping.constellation(constellation),
                         _mapping.as_power(noise_power), to_text(options))


@takes("seed", *STREAM_KEYS)
class multiuser_spreader(_bindings.multiuser_spreader):
    """Turns each encoded bit of one user, counted from 0, into `spreading` real chips.

    code: a block code, or the bits of its frame.
    """

    def __init__(self, code: int | _code.Source, user: int, spreading: int,
                 **options: Value) -> None:
        super().__init__(frame_length(code)[0], as_whole("user", user),
                         as_count("spreading", spreading), to_text(options))


@takes("gains", "rounds", "passes", "seed", "noise_power_key", *STREAM_KEYS, **_LOOP)
class multiuser_receiver(_bindings.multiuser_receiver, Tunable, Reporting):
    """Turns the sum of all users' chips into the message of each, on an output of its own.

    noise_power: the mean square of the noise on a chip.
    """

    def __init__(self, code: _code.Source, users: int, spreading: int, noise_power: float,
                 **options: Any) -> None:
        super().__init__(_code.code(code), as_count("users", users),
                         as_count("spreading", spreading), _as_known_power(noise_power),
                         _with_gains(options))

    def set_options(self, **changes: Any) -> None:
        """Changes noise_power, gains, rounds or the decoder's options, also while running."""
        super().set_options(**_with_gains(changes))


def iterative_decode(code: _code.Source, symbols: ArrayLike, constellation: Any,
                     noise_power: float | str = "auto", *, rounds: int = _bindings.ROUNDS,
                     interleaver: str = "random", columns: int = 0, seed: int = 0,
                     demapping: str = "exact", fading: ArrayLike | None = None,
                     **options: Value) -> LoopResult:
    """Does the work of `iterative_receiver` on the symbols of whole frames.

    fading: for symbols that were divided by a known gain h, |h|² for each.
    """
    made, points = _code.code(code), _mapping.constellation(constellation)
    samples, count, power = _mapping.as_received(points, symbols, noise_power, fading)
    if count * points.bits % made.n >= points.bits:
        raise ValueError(f"symbols: found {count} of {points.bits} bits; give whole frames of "
                         f"{made.n} bits")
    order = (as_name("interleaver", interleaver, "random"), as_whole("columns", columns),
             as_seed(seed))
    return _as_result(made, None, *_bindings.decode_symbols(
        made, points, order, as_name("demapping", demapping, "exact"),
        as_count("rounds", rounds), to_text(options), samples.view(np.float32), power,
        _mapping.as_side_information("fading", fading, count)))


def multiuser_spread(code: int | _code.Source, bits: ArrayLike, user: int, spreading: int, *,
                     seed: int = 0) -> Floats:
    """Does the work of `multiuser_spreader` on whole codewords."""
    length, codewords = frame_length(code)[0], as_bits(bits)
    check_multiple("bits", len(codewords), max(length, 1), "frames")
    return _bindings.spread(length, as_count("spreading", spreading), as_whole("user", user),
                            as_seed(seed, 32), codewords)


def multiuser_decode(code: _code.Source, chips: ArrayLike, users: int, spreading: int,
                     noise_power: float, *, gains: ArrayLike = 1, rounds: int = _bindings.ROUNDS,
                     passes: int = _bindings.PASSES, seed: int = 0, **options: Value) -> LoopResult:
    """Does the work of `multiuser_receiver` on the chips of whole frames.

    gains: one for all users, one for each, or a matrix with a row of them for each chip.
    """
    made, values, users = _code.code(code), as_real("chips", chips), as_count("users", users)
    check_multiple("chips", len(values), made.n * as_count("spreading", spreading), "frames")
    return _as_result(made, users, *_bindings.decode_chips(
        made, users, int(spreading), as_count("passes", passes), as_seed(seed, 32),
        as_count("rounds", rounds), to_text(options), values, _as_known_power(noise_power),
        _as_gains(gains, len(values), users)))


def multiuser_detect(chips: ArrayLike, users: int, spreading: int, noise_power: float, *,
                     gains: ArrayLike = 1, priors: ArrayLike | None = None, passes: int = 5,
                     seed: int = 0) -> Floats:
    """The detector alone, on one frame: a row of extrinsic log-likelihood ratios for each user.

    priors: a row for each user.
    """
    values, users = as_real("chips", chips), as_count("users", users)
    check_multiple("chips", len(values), as_count("spreading", spreading), "frames")
    if users > _bindings.MOST_USERS or as_count("passes", passes) > _bindings.MOST_PASSES:
        raise ValueError(f"found {users} users and {passes} passes; use at most "
                         f"{_bindings.MOST_USERS} and {_bindings.MOST_PASSES}")
    shape = (users, len(values) // int(spreading))
    each_chip = np.broadcast_to(_as_gains(gains, len(values), users), (len(values), users))
    return _bindings.detect(users, int(spreading), int(passes), as_seed(seed, 32), values,
                            _as_known_power(noise_power), np.ascontiguousarray(each_chip),
                            None if priors is None else _in_shape("priors", priors, shape)
                            ).reshape(shape)


def loop_decode(code: _code.Source, front_end: Callable[[Floats], ArrayLike], *,
                users: int | None = None, rounds: int = _bindings.ROUNDS,
                **options: Value) -> LoopResult:
    """Decodes one frame in a loop with a front end of your own, such as an equaliser.

    front_end: takes the n priors, which are 0 in the first round, and returns n extrinsic
        log-likelihood ratios. With `users`, both have a row for each.
    """
    made = _code.code(code)
    shape = (made.n,) if users is None else (as_count("users", users), made.n)

    def answer(priors: Floats | None) -> Floats:
        given = np.zeros(shape, np.float32) if priors is None else priors.reshape(shape)
        return _in_shape("front_end", front_end(given), shape)

    rows = None if users is None else shape[0]
    return _as_result(made, rows, *_bindings.decode_loop(
        made, rows or 1, as_count("rounds", rounds), to_text(options), answer))


def _as_result(code: _code.code, users: int | None, bits: NDArray[np.uint8],
               reports: NDArray[np.int64]) -> LoopResult:
    rows = users or 1
    frames = len(bits) // (rows * code.k)
    bits = bits.reshape(frames, rows, code.k).swapaxes(0, 1).reshape(rows, frames * code.k)
    columns = reports.reshape(frames, rows, 4).T.copy()
    ok, rounds, iterations, corrected = columns if users else columns[:, 0]
    return LoopResult(bits if users else bits[0], ok.astype(bool), rounds, iterations, corrected)


def _in_shape(name: str, values: object, shape: tuple[int, ...]) -> Floats:
    array = as_real(name, values, len(shape))
    if array.shape != shape:
        raise ValueError(f"{name}: found the shape {array.shape}; use {shape}")
    return array


def _as_gains(gains: ArrayLike, chips: int, users: int) -> Floats:
    if np.ndim(gains) > 1:
        return _in_shape("gains", gains, (chips, users))
    return _in_shape("gains", np.atleast_1d(gains), (1 if np.size(gains) == 1 else users,))


def _with_gains(options: dict[str, Any]) -> dict[str, str]:
    gains = options.get("gains", "")
    if not isinstance(gains, str):
        options["gains"] = ",".join(map(str, as_real("gains", np.atleast_1d(gains))))
    return to_text(options)


def _as_known_power(value: object) -> float:
    power = _mapping.as_power(value)
    if power is None:
        raise ValueError("noise_power: a multi-user receiver does not estimate it; give the mean "
                         "square of the noise on a chip")
    return power
