# SPDX-License-Identifier: GPL-3.0-or-later
"""Constellations, and the blocks that turn bits into symbols and symbols into LLRs."""

from __future__ import annotations

import numbers
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings
from ._checks import as_bits, as_indices, as_name, as_real, as_samples, check_multiple
from ._keywords import STREAM_KEYS, takes
from ._options import Tunable, Value, to_text


class Level(NamedTuple):
    """The level of received symbols: each is a gain times its constellation point, plus noise."""

    gain: float
    """The amplitude gain, which is linear and not in dB."""
    noise_power: float
    """The mean of |noise|² on a complex sample."""


def constellations() -> list[str]:
    """Returns the names of the built-in constellations."""
    return _bindings.constellation_names()


class constellation(_bindings.constellation):
    """A set of signal points, each with a label of bits.

    The first bit of a symbol is the most significant bit of its label. The built-in constellations
    have a mean symbol energy of 1, and other points are not rescaled.

    source: A name from tanner.constellations(), one of GNU Radio's constellation objects, or an
        array of complex points.
    labels: With an array, the label of each point. By default a point's label is its index.
    """

    name: str
    """The built-in name, or "custom"."""
    bits: int
    """The number of bits in a symbol."""
    samples: int
    """The number of complex samples in a symbol, which is 1 in every built-in constellation."""
    points: NDArray[np.complex64]
    """The points, in the order of their labels."""

    def __init__(self, source: Any, labels: ArrayLike | None = None) -> None:
        is_stock = hasattr(source, "pre_diff_code")
        if labels is not None and (is_stock or isinstance(source, (str, _bindings.constellation))):
            raise TypeError("labels: only an array of points takes them; leave them out")
        if isinstance(source, str):
            super().__init__(as_name("constellation", source, "qpsk"))
        elif isinstance(source, _bindings.constellation):
            super().__init__(source)
        elif is_stock:
            super().__init__(source.points(),
                             source.pre_diff_code() if source.apply_pre_diff_code() else [],
                             source.dimensionality())
        else:
            order = as_indices("labels", [] if labels is None else labels).clip(0, 2**31 - 1)
            super().__init__(as_samples("constellation", source).tolist(), order.tolist(), 1)
        self.name, self.bits, self.samples, self.points = _bindings.describe(self)

    def __repr__(self) -> str:
        return f"<constellation {self.name} of {2 ** self.bits} points>"

    def map(self, bits: ArrayLike) -> NDArray[np.complex64]:
        """Maps a flat array of bits to complex symbols."""
        values = as_bits(bits)
        check_multiple("bits", len(values), self.bits, "symbols")
        return _bindings.map(self, values)

    def demap(self, symbols: ArrayLike, noise_power: float | str = "auto", *,
              demapping: str = "exact", fading: ArrayLike | None = None,
              priors: ArrayLike | None = None) -> NDArray[np.float32]:
        """Returns a log-likelihood ratio (LLR) for each bit of the symbols, positive for 1.

        noise_power: The mean of |noise|², or "auto" to estimate it and the gain.
        demapping: "exact", or "max-log" for the faster approximation.
        fading: For symbols that were divided by a known channel gain h, the value |h|² of each.
        priors: An a priori LLR for each bit. With these, the result is extrinsic.
        """
        values, count, power = as_received(self, symbols, noise_power, fading)
        return _bindings.demap(
            self, as_name("demapping", demapping, "exact"), values,
            *(self.estimate(values) if power is None else Level(1, power)),
            as_side_information("fading", fading, count),
            as_side_information("priors", priors, count * self.bits))

    def estimate(self, symbols: ArrayLike) -> Level:
        """Returns the most likely gain and noise power, estimated from the last 8192 symbols."""
        return Level(*_bindings.estimate(self, as_samples("symbols", symbols)))


_constellation = constellation  # The blocks' keyword has the same name.


@takes("announce", *STREAM_KEYS, "length_key")
class mapper(_bindings.mapper):
    """A block that maps bits, one per byte, to complex symbols.

    constellation: A tanner.constellation, or anything that makes one.
    """

    def __init__(self, constellation: Any, **options: Value) -> None:
        super().__init__(_constellation(constellation), to_text(options))

    def set_constellation(self, constellation: Any) -> None:
        """Changes the constellation from the next symbol or packet on, even while it runs."""
        super().set_constellation(_constellation(constellation))


@takes("demapping", "window", "noise_power_key", *STREAM_KEYS, "length_key")
class demapper(_bindings.demapper, Tunable):
    """A block that turns complex symbols into log-likelihood ratios (LLRs), positive for 1.

    set_options() changes `noise_power` and `demapping`.

    constellation: A tanner.constellation, or anything that makes one.
    noise_power: The mean of |noise|², or "auto" to estimate it and the gain.
    """

    def __init__(self, constellation: Any, noise_power: float | str = "auto",
                 **options: Value) -> None:
        super().__init__(_constellation(constellation), as_power(noise_power), to_text(options))

    def set_constellation(self, constellation: Any) -> None:
        """Changes the constellation at once, or where the mapper announces the same change."""
        super().set_constellation(_constellation(constellation))

    def level(self) -> Level:
        """Returns the latest estimate, or a gain of 1 and the noise power that was set."""
        return Level(*_bindings.demapper_level(self))


def as_power(value: object) -> float | None:
    if isinstance(value, str) and value == "auto":
        return None
    if not isinstance(value, numbers.Real) or not 0 <= float(value) <= 1e38:
        raise ValueError(f"noise_power: found {value!r}; use a number from 0 to 1e38, or 'auto'")
    return float(value)


def as_received(points: constellation, symbols: object, noise_power: object,
                fading: object) -> tuple[NDArray[np.complex64], int, float | None]:
    """The samples, the number of symbols, and the noise power or None for an estimate."""
    samples, power = as_samples("symbols", symbols), as_power(noise_power)
    check_multiple("symbols", len(samples), points.samples, "symbols")
    if power is None and fading is not None:
        raise ValueError("fading: the estimate assumes none; give noise_power as a number")
    return samples, len(samples) // points.samples, power


def as_side_information(name: str, values: object, count: int) -> NDArray[np.float32] | None:
    if values is None:
        return None
    if len(array := as_real(name, values)) != count:
        raise ValueError(f"{name}: found {len(array)} values; these symbols need {count}")
    return array
