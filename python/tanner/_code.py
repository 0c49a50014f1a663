# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes from names, files, text and matrices, and back."""

from __future__ import annotations

import operator
import os
import re
import tempfile
import warnings
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings
from ._checks import as_array, as_bits, as_indices, check_multiple, first_non_bit, without_nul
from ._options import as_mask

Path = Union[str, "os.PathLike[str]"]
Source = Union[_bindings.code, Path, ArrayLike]

# H(D) on one line: entries with something between them and no letter but D, or else a power of D,
# an assignment or LaTeX.
_ONE_LINE = re.compile(r"^(?=.*[\s,&])[\d\sDd^*+/,;&(){}\[\]]+$"
                       r"|\b[Dd](\^|\*\*|[\u00b2\u00b3\u00b9\u2074-\u2079])|[=(]\s*\[|\\begin\{")


class code(_bindings.code):
    """A block or convolutional (spatially coupled) code that takes k message bits and sends n.

    `source` is a built-in name, a file's path, the text of such a file (H(D), for one), a NumPy or
    SciPy matrix H, or another code. `info` names the columns that hold the message, and
    `punctured` those that are not sent. `transpose` takes the transpose of the matrix that would be
    read without it. `clear_denominators` multiplies the fractions of H(D) out, instead of adding
    dummy columns. `terminated` or `tail_biting` makes a block code of so many instants of a
    convolutional one.

    A code can be pickled. One that is not built in takes its matrix along, but not its name.
    """

    def __init__(self, source: Source, *, info: ArrayLike | None = None,
                 punctured: ArrayLike | None = None, transpose: bool = False,
                 clear_denominators: bool = False, terminated: int | None = None,
                 tail_biting: int | None = None) -> None:
        if terminated is not None and tail_biting is not None:
            raise ValueError("a block is either terminated or tail_biting; leave one out")
        made = _read(source, transpose, clear_denominators)
        if made is not source:
            warn(_bindings.code_warning(made))
        changes: dict[str, Any] = {"terminated": terminated, "tail_biting": tail_biting}
        self._origin = made, changes
        if info is not None:
            changes["info"] = as_indices("info", info).copy()
            made = _bindings.code_with_info(made, changes["info"])
        if punctured is not None:
            changes["punctured"] = as_indices("punctured", punctured).copy()
            made = _bindings.code_with_punctured(made, changes["punctured"])
        if terminated is not None:
            made = _bindings.code_terminated(made, _instants("terminated", terminated))
        if tail_biting is not None:
            made = _bindings.code_tail_biting(made, _instants("tail_biting", tail_biting))
        super().__init__(made)

    @property
    def rate(self) -> float:
        """k / n."""
        return self.k / self.n

    def notices_inversion(self, puncture: str = "") -> bool:
        """Whether checks fail on LLRs of the wrong sign. If not, wrong bits come out as `ok`."""
        return _bindings.notices_inversion(self, as_mask("puncture", puncture))

    def export(self, path: Path) -> None:
        """Writes the code in the format of the path's ending, such as .alist, .qc, .mtx or .hd."""
        warn(_bindings.export_code(self, _encode_path(path)))

    def to_numpy(self) -> NDArray[np.uint8]:
        """H of a block code, as a dense matrix."""
        coordinates = self._coordinates()
        matrix = np.zeros((self.checks, self.columns), np.uint8)
        matrix[coordinates] = 1
        return matrix

    def syndrome(self, word: ArrayLike) -> NDArray[np.uint8]:
        """H of a block code times each word, which has a bit for each column. Both are flat."""
        bits = as_bits(word, "word")
        if not self.is_convolutional:
            check_multiple("word", bits.size, self.columns, "words")
        return _bindings.syndromes(self, bits)

    def to_scipy(self) -> Any:
        """H of a block code, as a scipy.sparse.csr_matrix."""
        from scipy.sparse import csr_matrix

        return csr_matrix((np.ones(self.ones, np.uint8), self._coordinates()),
                          shape=(self.checks, self.columns))

    def _coordinates(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        if self.is_convolutional:
            raise ValueError(f"{self.name} is a convolutional code, whose matrix has no end; "
                             "list_ones() gives the terms of H(D)")
        row, column, _ = self.list_ones()
        return row, column

    def __reduce__(self) -> tuple[Any, ...]:
        made, changes = self._origin
        return _unpickle, (made if isinstance(made, code) else _content(made), changes)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<tanner.code {self.name}: n={self.n}, k={self.k}>"


def codes() -> list[str]:
    """The built-in names, family by family."""
    return _bindings.builtin_names()


def warn(message: str | None) -> None:
    """Passes on a warning of the core, in the name of whoever called the public function."""
    if message is not None:
        warnings.warn(message, stacklevel=3)


def _content(made: _bindings.code) -> Any:
    """A built-in name, H(D) as text, or the ones and the columns of a block code."""
    if made.name in codes():
        return made.name
    if made.is_convolutional:
        with tempfile.TemporaryDirectory() as folder:
            _bindings.export_code(made, path := os.fsencode(os.path.join(folder, "code.hd")))
            with open(path) as file:
                return file.read()
    unsent = np.setdiff1d(np.arange(made.columns), made.sent)
    return (made.checks, made.columns, *made.list_ones()[:2]), made.info, unsent


def _unpickle(content: Any, changes: dict[str, Any]) -> code:
    if isinstance(content, tuple):
        ones, info, unsent = content
        content = code(_bindings.code_from_ones(*ones), info=info, punctured=unsent)
    return code(content, **changes)


def _instants(name: str, value: int) -> int:
    if isinstance(value, bool) or not 0 < operator.index(value) < 2**32:
        raise ValueError(f"{name}: found {value!r}; give the number of instants in a block")
    return operator.index(value)


def _read(source: Source, transpose: bool, clear_denominators: bool) -> _bindings.code:
    if isinstance(source, str) and _is_content(source):
        return _bindings.parse_code(source, transpose, clear_denominators)
    if isinstance(source, (str, bytes, os.PathLike)):
        return _bindings.open_code(_encode_path(source), transpose, clear_denominators)
    if clear_denominators:
        raise ValueError("clear_denominators applies to H(D) in a file or as text")
    if isinstance(source, _bindings.code):
        if transpose:
            raise ValueError("transpose applies to a file or a matrix, not to a finished code")
        return source
    (rows, columns), row, column = _find_ones(source)
    if transpose:
        rows, columns, row, column = columns, rows, column, row
    return _bindings.code_from_ones(rows, columns, row.astype(np.uint32), column.astype(np.uint32))


def _is_content(text: str) -> bool:
    return bool("\n" in text or _ONE_LINE.search(text)) and not os.path.exists(text)


def _encode_path(path: Path | bytes) -> bytes:
    return os.fsencode(without_nul("path", os.fsdecode(path)))


def _find_ones(matrix: Any) -> tuple[tuple[int, ...], NDArray[Any], NDArray[Any]]:
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo(copy=True)
        # Widened first, so that entries given twice add up as numbers.
        sparse.data = sparse.data.astype(np.result_type(sparse.dtype, np.int64))
        sparse.sum_duplicates()
        sparse.eliminate_zeros()
        shape, row, column, values = sparse.shape, sparse.row, sparse.col, sparse.data
    elif np.ndim(matrix) == 0:
        raise TypeError(f"code: found {matrix!r}; use a built-in name, a path, H(D) as text, or a "
                        "NumPy or SciPy matrix")
    else:
        dense = as_array("H", matrix, 2)
        row, column = np.nonzero(dense)
        shape, values = dense.shape, dense[row, column]
    if (index := first_non_bit(values)) is not None:
        raise ValueError(f"H: found {values[index]} in row {row[index]}, column {column[index]}; "
                         "use 0 and 1")
    return shape, row, column
