# SPDX-License-Identifier: GPL-3.0-or-later
"""Conversions of users' arguments that refuse whatever a cast would change."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray


def as_whole(name: str, value: object, most: int = 2**48) -> int:
    """The usual limit leaves the core room to multiply."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name}: found {value!r}; use a whole number")
    if not 0 <= int(value) <= most:
        raise ValueError(f"{name}: found {value}; use a whole number from 0 to {most}")
    return int(value)


def as_count(name: str, value: object) -> int:
    if (count := as_whole(name, value)) == 0:
        raise ValueError(f"{name}: found 0; use at least 1")
    return count


def as_seed(seed: object, bits: int = 64) -> int:
    return as_whole("seed", seed, 2**bits - 1)


def as_limit(name: str, value: object) -> int:
    """Takes 2e8 too."""
    if isinstance(value, (float, np.floating)):
        if not float(value).is_integer():
            raise ValueError(f"{name}: found {value}; use a whole number")
        value = int(value)
    return as_whole(name, value, 2**64 - 1)


def as_name(what: str, name: object, example: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"{what}: found {name!r}; use a name such as '{example}'")
    return without_nul(what, name)


def without_nul(name: str, text: str) -> str:
    """The core would stop reading at a NUL, and take the first part for the whole."""
    if "\0" in text:
        raise ValueError(f"{name}: found a NUL character in {text[:60]!r}")
    return text


def as_array(name: str, values: object, dimensions: int) -> NDArray[Any]:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise TypeError(f"{name}: the mask of a masked array would be lost; use its filled()")
    array = np.asarray(memoryview(values) if isinstance(values, bytes) else values)
    if array.dtype.kind not in "biuf":
        found = f"an array of {array.dtype}" if array.ndim else type(values).__name__
        raise TypeError(f"{name}: found {found}; use an array of real numbers")
    if array.ndim != dimensions:
        wanted = "a flat array" if dimensions == 1 else "a matrix"
        raise ValueError(f"{name}: found the shape {array.shape}; use {wanted}")
    return array


def as_rows(name: str, values: Any) -> tuple[Any, tuple[int, ...] | None]:
    """Of a matrix, its rows end to end and its shape. Anything flatter is left for other checks."""
    array = values if isinstance(values, (bytes, np.ndarray)) else np.asarray(values)
    if isinstance(array, bytes) or array.ndim < 2:
        return (array if np.ndim(array) else values), None
    if array.ndim > 2:
        raise ValueError(f"{name}: found the shape {array.shape}; use a flat array, or a matrix "
                         "with a frame in each row")
    return as_array(name, array, 2).reshape(-1), array.shape


def as_real(name: str, values: object, dimensions: int = 1) -> NDArray[np.float32]:
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(as_array(name, values, dimensions), np.float32)


def check_multiple(name: str, count: int, size: int, groups: str) -> None:
    if count % size:
        raise ValueError(f"{name}: found {count}; whole {groups} take a multiple of {size}")


def first_non_bit(values: NDArray[Any]) -> int | None:
    """The index of the first value of a flat array that is neither 0 nor 1."""
    if values.dtype.kind in "bu" and values.max(initial=0) <= 1:
        return None
    wrong = (values != 0) & (values != 1)
    return int(wrong.argmax()) if wrong.any() else None


def as_bits(values: object, name: str = "bits") -> NDArray[np.uint8]:
    array = as_array(name, values, 1)
    if (index := first_non_bit(array)) is not None:
        raise ValueError(f"{name}: found {array[index]} at index {index}; use 0 and 1, one bit to "
                         "an element (numpy.unpackbits spreads bytes)")
    return np.ascontiguousarray(array, np.uint8)


def as_llrs(values: object, *, offer_bits: bool = False) -> NDArray[np.float32] | NDArray[np.int8]:
    """`offer_bits` is for callers that have the option `input`."""
    array = as_array("llrs", values, 1)
    if array.dtype.kind != "f" and array.size > 0:
        if array.dtype.kind != "i" or (array.min() == 0 and array.max() == 1):
            raise TypeError(f"llrs: these {array.dtype} values look like bits, but an LLR of "
                            "0 is an erasure; use floats, positive for 1 and negative for 0"
                            + (', or input="bits"' if offer_bits else ""))
        if array.dtype == np.int8:
            return np.ascontiguousarray(array, np.int8)
    return as_real("llrs", array)


def as_floats(llrs: object) -> NDArray[np.float32]:
    values = as_llrs(llrs)
    if values.dtype != np.float32:
        raise TypeError(f"llrs: found {values.dtype} values; use floats")
    return np.asarray(values, np.float32)


def as_indices(name: str, values: object) -> NDArray[np.uint32]:
    array = as_array(name, values, 1)
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{name}: found {array.dtype} values; use the numbers of columns")
    wrong = array[(array < 0) | (array > np.iinfo(np.uint32).max)]
    if wrong.size > 0:
        raise ValueError(f"{name}: {wrong[0]} is not a column; they count from 0")
    return np.ascontiguousarray(array, np.uint32)


def as_bytes(data: object) -> bytes:
    if isinstance(data, (bytes, bytearray)):
        return bytes(data)
    if isinstance(data, str):
        raise TypeError("data: found text; use bytes, as text.encode() gives them")
    array = as_array("data", data, 1)
    if array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() > 255):
        raise ValueError("data: use bytes, or whole numbers from 0 to 255")
    return array.astype(np.uint8).tobytes()


def as_samples(name: str, values: object) -> NDArray[np.complex64]:
    array = np.asarray(values)
    as_array(name, array.real if array.dtype.kind == "c" else values, 1)
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(array, np.complex64)


def as_switch(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name}: found {value!r}; use True or False")
    return bool(value)


def as_finite(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name}: found {value!r}; use a number")
    if not math.isfinite(value):
        raise ValueError(f"{name}: found {value}; use a finite number")
    return float(value)
