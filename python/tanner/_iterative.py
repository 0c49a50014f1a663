# SPDX-License-Identifier: GPL-3.0-or-later
"""A decoder in a loop with a demapper, a multi-user detector, or a front end of the caller's."""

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
    help="The decoder's iterations in each round. Auto is 5, or more if that would give fewer "
    "than 50 in all rounds together.")


@dataclass(frozen=True, eq=False)
class LoopResult:
    """The message from an iterative receiver, with a report on each frame.

    Each array but `bits` has one value for each frame. With several users, every array has a row
    for each user.
    """

    bits: NDArray[np.uint8]
    """The message bits. Where decoding failed, they are the decoder's best guess."""
    ok: NDArray[np.bool_]
    """Whether every parity check is satisfied."""
    rounds: NDArray[np.int64]
    """The number of rounds (outer iterations), each of which runs the front end and the decoder."""
    iterations: NDArray[np.int64]
    """The decoder's iterations in all rounds together."""
    corrected: NDArray[np.int64]
    """The number of LLRs from the front end's last round whose sign the decoder changed."""


@takes("rounds", "interleaver", "columns", "seed", "demapping", "packed", "noise_power_key",
       *STREAM_KEYS, **_LOOP)
class iterative_receiver(_bindings.iterative_receiver, Tunable, Reporting):
    """A block that turns symbols into message bits by iterative demapping (BICM-ID).

    In each round, the demapper and the decoder exchange extrinsic LLRs. set_options() changes
    `noise_power`, `rounds` and the decoder's options.

    constellation: A tanner.constellation, or anything that makes one.
    noise_power: The mean of |noise|², or "auto" to estimate it and the gain for each frame.
    """

    def __init__(self, code: _code.Source, constellation: Any, noise_power: float | str = "auto",
                 **options: Value) -> None:
        super().__init__(_code.code(code), _mapping.constellation(constellation),
                         _mapping.as_power(noise_power), to_text(options))


@takes("seed", *STREAM_KEYS)
class multiuser_spreader(_bindings.multiuser_spreader):
    """A block that spreads the encoded bits of one user into real chips.

    code: A block code, or the number of bits in its codeword.
    user: The index of the user, from 0.
    spreading: The spreading factor, in chips per bit.
    """

    def __init__(self, code: int | _code.Source, user: int, spreading: int,
                 **options: Value) -> None:
        super().__init__(frame_length(code)[0], as_whole("user", user),
                         as_count("spreading", spreading), to_text(options))


@takes("gains", "rounds", "passes", "seed", "noise_power_key", *STREAM_KEYS, **_LOOP)
class multiuser_receiver(_bindings.multiuser_receiver, Tunable, Reporting):
    """A block that separates and decodes users who transmit at the same time (IDMA).

    Its input is the sum of the chips from each user's tanner.multiuser_spreader, and it has an
    output of message bits for each user.

    users: The number of users.
    spreading: The spreading factor, in chips per bit.
    noise_power: The variance of the noise on a chip, which is N0/2.
    """

    def __init__(self, code: _code.Source, users: int, spreading: int, noise_power: float,
                 **options: Any) -> None:
        super().__init__(_code.code(code), as_count("users", users),
                         as_count("spreading", spreading), _as_known_power(noise_power),
                         _with_gains(options))

    def set_options(self, **changes: Any) -> None:
        """Changes noise_power, gains, rounds or the decoder's options, even while it runs."""
        super().set_options(**_with_gains(changes))


def iterative_decode(code: _code.Source, symbols: ArrayLike, constellation: Any,
                     noise_power: float | str = "auto", *, rounds: int = _bindings.ROUNDS,
                     interleaver: str = "random", columns: int = 0, seed: int = 0,
                     demapping: str = "exact", fading: ArrayLike | None = None,
                     **options: Value) -> LoopResult:
    """Decodes an array of symbols by iterative demapping, as tanner.iterative_receiver does.

    The other arguments are those of that block.

    symbols: The complex symbols of whole frames.
    fading: For symbols that were divided by a known channel gain h, the value |h|² of each.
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
    """Spreads an array of whole codewords into chips, as tanner.multiuser_spreader does."""
    length, codewords = frame_length(code)[0], as_bits(bits)
    check_multiple("bits", len(codewords), max(length, 1), "frames")
    return _bindings.spread(length, as_count("spreading", spreading), as_whole("user", user),
                            as_seed(seed, 32), codewords)


def multiuser_decode(code: _code.Source, chips: ArrayLike, users: int, spreading: int,
                     noise_power: float, *, gains: ArrayLike = 1, rounds: int = _bindings.ROUNDS,
                     passes: int = _bindings.PASSES, seed: int = 0, **options: Value) -> LoopResult:
    """Separates and decodes the users in an array of chips, as tanner.multiuser_receiver does.

    The other arguments are those of that block.

    chips: The received chips of whole frames.
    gains: One channel gain for all users, one for each user, or a matrix that has a row of the
        users' gains for each chip.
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
    """Runs the multi-user detector on one frame, without a decoder.

    It returns a row of extrinsic LLRs for each user. The other arguments are those of
    tanner.multiuser_decode().

    priors: A row of a priori LLRs for each user, or None.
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
    """Decodes one frame in a loop with a front end of your own, such as a turbo equaliser.

    front_end: A function that takes n a priori LLRs from the decoder, which are 0 in the first
        round, and returns n extrinsic LLRs.
    users: The number of codewords in the frame. If it is given, the argument and the result of
        `front_end` have a row for each.
    rounds: The most rounds, each of which calls `front_end` and then runs the decoder.
    options: The decoder's `schedule`, `rule`, `precision`, `early_stop`, `factor`, `offset`,
        `clamp` and `iterations`. The last applies to each round.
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
