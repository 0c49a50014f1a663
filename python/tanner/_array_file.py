# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the matrix in a file of NumPy or MATLAB into text that the core reads.

The command and the package both run this as a program, with the path and perhaps a variable's
name, because a damaged file can crash SciPy. It prints the text, or with status 2 the reason why
there is none. It needs nothing from its package.
"""

from __future__ import annotations

import gzip
import io
import re
import sys
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

MOST_BYTES = 2 << 30  # Of a file's arrays, once they are unpacked.
MOST_ENTRIES = 16_000_000  # The core's limit on the ones of a matrix.
SMALL = 1_000_000  # A larger matrix of 0 and 1 goes as a list of its ones.


class Refusal(ValueError):
    """Its words are for the user as they stand."""


def as_text(matrix: Any, name: str = "H") -> str:
    """A NumPy or SciPy matrix as MatrixMarket's coordinates, or as an array of C."""
    import numpy as np

    rows, columns = matrix.shape
    if rows * columns == 0:
        raise Refusal(f"{name} is empty")
    if hasattr(matrix, "tocoo"):
        sparse = matrix.astype(np.float64).tocoo()
        sparse.sum_duplicates()
        sparse.eliminate_zeros()
        row, column, values = sparse.row, sparse.col, sparse.data
    elif rows * columns > SMALL and (rows * columns > MOST_ENTRIES or _is_binary(matrix)):
        if np.count_nonzero(matrix) > MOST_ENTRIES:
            raise Refusal(f"{name} has more than {MOST_ENTRIES} entries that are not 0")
        row, column = np.nonzero(matrix)
        values = matrix[row, column]
    else:
        lines = (" ".join(f"{entry:.15g}" for entry in line) for line in matrix.astype(float))
        word = re.sub(r"\W", "_", name, flags=re.ASCII)
        return f"{word}[{rows}][{columns}] = {{{{{'} {'.join(lines)}}}}}\n"
    for index in np.flatnonzero(values != 1)[:1]:
        raise Refusal(f"row {row[index]}, column {column[index]} of {name} is {values[index]:g}, "
                      "but a sparse matrix holds only 0 and 1; non-binary codes are not "
                      "supported, and a table of shifts must be dense")
    ones = "".join(f"{r + 1} {c + 1}\n" for r, c in zip(row.tolist(), column.tolist()))
    return f"%%MatrixMarket matrix coordinate pattern general\n{rows} {columns} {len(row)}\n{ones}"


def _is_binary(matrix: Any) -> bool:
    return bool(((matrix == 0) | (matrix == 1)).all())


def _fields(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """A variable of MATLAB, or the fields of a structure under names such as ldpc.H."""
    if getattr(getattr(value, "dtype", None), "names", None) and value.size == 1:
        for field in value.dtype.names:
            yield from _fields(f"{name}.{field}", value[field].flat[0])
    else:
        yield name, value


def _load(content: bytes) -> dict[str, Any]:
    """The variables by name. A format without names has the one name ""."""
    import numpy as np

    if content.startswith(b"\x93NUMPY"):
        return {"": np.load(io.BytesIO(content), allow_pickle=False)}
    if not content.startswith(b"PK"):
        from scipy.io import loadmat

        return dict(field for name, value in loadmat(io.BytesIO(content)).items()
                    if not name.startswith("__") for field in _fields(name, value))
    members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not any(member.filename.endswith(".npy") for member in members):
        raise Refusal("this zip archive is not NumPy's .npz; unpack it, or if it is a spreadsheet, "
                      "save that as CSV")
    if sum(member.file_size for member in members) > MOST_BYTES:
        raise Refusal(f"its arrays take more than {MOST_BYTES >> 30} GB; save a sparse matrix")
    archive = np.load(io.BytesIO(content), allow_pickle=False)
    if {"format", "shape", "data"} <= set(archive):
        from scipy.sparse import load_npz

        return {"": load_npz(io.BytesIO(content))}
    found = {}
    for name in archive:
        try:
            found[name] = archive[name]
        except ValueError as error:  # Pickled objects can run programs, so they stay unread.
            if "allow_pickle" not in str(error):
                raise
    return found


def _choose(variables: dict[str, Any], wanted: str | None) -> str:
    """As in the core: the variable that is wanted, or the only table, or else the table H."""
    matrices = [name for name, value in variables.items()
                if getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biuf"]
    if not matrices:
        raise Refusal("it holds no two-dimensional array of real numbers")
    if wanted is not None and matrices == [""]:
        raise Refusal("it holds one matrix without a name, so leave --variable out")
    tables = [name for name in matrices if min(variables[name].shape) > 1] or matrices
    named_h = [name for name in tables if name.rpartition(".")[2] == "H"]
    for choice in (tables, named_h) if wanted is None else ([n for n in matrices if n == wanted],):
        if len(choice) == 1:
            return choice[0]
    lead = ("choose the array that holds the matrix with --variable NAME" if wanted is None
            else f"no numeric variable is named {wanted!r}")
    raise Refusal(f"{lead}; the file has {', '.join(map(repr, matrices[:12]))}"
                  f"{' and more' if len(matrices) > 12 else ''}")


def convert(content: bytes, wanted: str | None) -> str:
    """Raises a Refusal for whatever is wrong with the file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            variables = _load(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)
            name = _choose(variables, wanted)
            if hasattr(variables[name], "check_format"):
                variables[name].check_format(full_check=True)
            return as_text(variables[name], name or "H")
    except Refusal:
        raise
    except ImportError as error:
        raise Refusal(f"this file needs NumPy and SciPy, and {sys.executable} says: {error}")
    except Exception as error:  # The two libraries raise errors of many kinds.
        raise Refusal(f"NumPy or SciPy cannot read it, so it may be damaged or cut short: "
                      f"{str(error)[:200] or type(error).__name__}")


def main(path: str, wanted: str | None = None) -> int:
    try:
        with open(path, "rb") as file:
            text, status = convert(file.read(), wanted), 0
    except (OSError, Refusal) as error:
        text, status = str(error), 2
    sys.stdout.buffer.write(text.encode(errors="backslashreplace"))
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
