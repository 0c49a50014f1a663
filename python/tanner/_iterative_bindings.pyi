# SPDX-License-Identifier: GPL-3.0-or-later
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ._bindings import code
from ._modem_bindings import constellation

_Floats = NDArray[np.float32]
_Options = dict[str, str]
_Words = tuple[NDArray[np.uint8], NDArray[np.int64]]

ROUNDS: int
PASSES: int
MOST_PASSES: int
MOST_USERS: int

def decode_symbols(
    made: code, points: constellation, interleaver: tuple[str, int, int], demapping: str,
    rounds: int, options: _Options, samples: _Floats, noise_power: float | None,
    fading: _Floats | None, /
) -> _Words: ...
def decode_chips(
    made: code, users: int, spreading: int, passes: int, seed: int, rounds: int, options: _Options,
    chips: _Floats, noise_power: float, gains: _Floats, /
) -> _Words: ...
def decode_loop(
    made: code, users: int, rounds: int, options: _Options,
    front_end: Callable[[_Floats | None], _Floats], /
) -> _Words: ...
def spread(
    length: int, spreading: int, user: int, seed: int, bits: NDArray[np.uint8], /
) -> _Floats: ...
def detect(
    users: int, spreading: int, passes: int, seed: int, chips: _Floats, noise_power: float,
    gains: _Floats, priors: _Floats | None, /
) -> _Floats: ...

class iterative_receiver:
    def __init__(
        self, made: code, points: constellation, power: float | None, options: _Options, /
    ) -> None: ...

class multiuser_spreader:
    def __init__(self, length: int, user: int, spreading: int, options: _Options, /) -> None: ...

class multiuser_receiver:
    def __init__(
        self, made: code, users: int, spreading: int, power: float, options: _Options, /
    ) -> None: ...

def multiuser_options(block: multiuser_receiver, /) -> _Options: ...
def set_multiuser_options(block: multiuser_receiver, changes: _Options, /) -> None: ...
