# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes from names, files, text and matrices, and back."""

from __future__ import annotations

import functools
import operator
import os
import re
import subprocess
import sys
import tempfile
import warnings
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _array_file, _bindings
from ._checks import (as_array, as_bits, as_indices, as_rows, check_multiple, first_non_bit,
                      without_nul)
from ._options import as_mask

Path = Union[str, "os.PathLike[str]"]
Source = Union[_bindings.code, Path, ArrayLike]

# H(D) on one line: entries with something between them and no letter but D, or else a power of D,
# an assignment or LaTeX.
_ONE_LINE = re.compile(r"^(?=.*[\s,&])[\d\sDd^*+/,;&(){}\[\]]+$"
                       r"|\b[Dd](\^|\*\*|[\u00b2\u00b3\u00b9\u2074-\u2079])|[=(]\s*\[|\\begin\{")


class _Reading(NamedTuple):
    """What a file or a matrix does not say of itself. A lifting size of 0 is none."""

    transpose: bool
    clear_denominators: bool
    lifting: int
    format: str | None
    variable: str | None


class code(_bindings.code):
    """An LDPC block code or convolutional (spatially coupled) code.

    It turns k message bits into n transmitted bits, for each frame or instant. A code never
    changes, so threads and blocks may share it. Two codes are equal if they have the same matrix,
    message columns and transmitted columns, whatever their names. A code can be pickled, but one
    that is not built in then loses its name.

        tanner.code("wifi-648-1/2")
        tanner.code("cc-203-1/2", tail_biting=4096)

    source: A built-in name, the path of a file, the text of such a file (such as H(D)), a
        parity-check matrix H from NumPy or SciPy, or another code.
    info: The k information columns. The message fills them in ascending order.
    punctured: The columns that are not transmitted.
    transpose: Takes the transpose of the matrix that would be read otherwise.
    clear_denominators: Multiplies out the fractions of H(D), instead of adding dummy columns.
    terminated: Makes a block code by terminating a convolutional code after this many instants.
    tail_biting: Makes a tail-biting block code from this many instants of a convolutional code.
    lifting: The lifting size (circulant size), if the source is a table of shifts.
    format: What the source holds, where its content is ambiguous. "checks" lists the columns of
        each parity check, "pairs" lists the row and the column of each one, "generator" is a
        systematic generator matrix, and "parity-check" is H.
    variable: The name of the matrix, in a file that holds several.
    message_order: The column of each message bit, in any order. It replaces `info`.
    sent_parts: A puncturing pattern in the form of ldpc-toolbox, with a 1 for each equal part of
        the codeword that is transmitted. It replaces `punctured`.
    """

    def __init__(self, source: Source, *, info: ArrayLike | None = None,
                 punctured: ArrayLike | None = None, transpose: bool = False,
                 clear_denominators: bool = False, terminated: int | None = None,
                 tail_biting: int | None = None, lifting: int | None = None,
                 format: str | None = None, variable: str | None = None,
                 message_order: ArrayLike | None = None,
                 sent_parts: str | ArrayLike | None = None) -> None:
        if terminated is not None and tail_biting is not None:
            raise ValueError("a block is either terminated or tail_biting; leave one out")
        if info is not None and message_order is not None:
            raise ValueError("message_order names the information columns too; leave info out")
        if punctured is not None and sent_parts is not None:
            raise ValueError("sent_parts names the punctured columns too; leave punctured out")
        made = _read(source, _Reading(
            transpose, clear_denominators,
            0 if lifting is None else _count("lifting", lifting, "the size of the circulants"),
            _word("format", format), _word("variable", variable)))
        if made is not source:
            warn(_bindings.code_warning(made))
        changes: dict[str, Any] = {"terminated": terminated, "tail_biting": tail_biting}
        self._origin = made, changes
        if info is not None:
            changes["info"] = as_indices("info", info).copy()
            made = _bindings.code_with_info(made, changes["info"])
            warn(_bindings.code_warning(made))
            changes["info"].sort()
        if message_order is not None:
            changes["message_order"] = as_indices("message_order", message_order).copy()
            made = _bindings.code_with_message_order(made, changes["message_order"])
        if sent_parts is not None:
            changes["sent_parts"] = as_mask("sent_parts", sent_parts)
            made = _bindings.code_with_sent_parts(made, changes["sent_parts"])
        if punctured is not None:
            changes["punctured"] = as_indices("punctured", punctured).copy()
            made = _bindings.code_with_punctured(made, changes["punctured"])
        if terminated is not None:
            made = _bindings.code_terminated(made, _count("terminated", terminated))
        if tail_biting is not None:
            made = _bindings.code_tail_biting(made, _count("tail_biting", tail_biting))
        super().__init__(made)

    @property
    def rate(self) -> float:
        """The code rate, k / n."""
        return self.k / self.n

    def notices_inversion(self, puncture: str = "") -> bool:
        """Returns whether parity checks fail on LLRs of the wrong sign, with this puncture mask.

        If they do not, such LLRs decode to wrong bits that are reported as `ok`.
        """
        return _bindings.notices_inversion(self, as_mask("puncture", puncture))

    def export(self, path: Path) -> None:
        """Writes the code in the format that the extension names, such as .alist, .qc or .hd."""
        warn(_bindings.export_code(self, _encode_path(path)))

    def to_numpy(self) -> NDArray[np.uint8]:
        """Returns the parity-check matrix H of a block code, as a dense array."""
        coordinates = self._coordinates()
        matrix = np.zeros((self.checks, self.columns), np.uint8)
        matrix[coordinates] = 1
        return matrix

    def syndrome(self, word: ArrayLike) -> NDArray[np.uint8]:
        """Returns the syndrome of each word, which is H times the word, modulo 2.

        The code must be a block code, and a word has a bit for each column of H. A flat array gives
        a flat result, and a 2-D array gives a row for each word.
        """
        flat, shape = as_rows("word", word)
        bits = as_bits(flat, "word")
        if shape is not None and shape[1] != self.columns:
            raise ValueError(f"word: found the shape {shape}; a row is one word, of {self.columns}")
        if not self.is_convolutional:
            check_multiple("word", bits.size, self.columns, "words")
        syndromes = _bindings.syndromes(self, bits)
        return syndromes if shape is None else syndromes.reshape(shape[0], self.checks)

    def to_scipy(self) -> Any:
        """Returns the parity-check matrix H of a block code, as a scipy.sparse.csr_matrix."""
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

    @functools.cached_property
    def _identity(self) -> tuple[object, ...]:
        return (self.is_convolutional, self.fingerprint, self.info.tobytes(), self.sent.tobytes())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, code):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<tanner.code {self.name}: n={self.n}, k={self.k}>"


def codes() -> list[str]:
    """Returns the names of the built-in codes, family by family."""
    return _bindings.builtin_names()


def warn(message: str | None, depth: int = 1) -> None:
    """Passes on a warning of the core, in the name of whoever called the public function.

    That is the caller, or with a `depth` of 2 the caller's caller.
    """
    if message is not None:
        warnings.warn(message, stacklevel=2 + depth)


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
        content = code(_bindings.code_from_ones(*ones), message_order=info, punctured=unsent)
    return code(content, **changes)


def _count(name: str, value: int, meaning: str = "the number of instants in a block") -> int:
    if isinstance(value, bool) or not 0 < operator.index(value) < 2**32:
        raise ValueError(f"{name}: found {value!r}; give {meaning}")
    return operator.index(value)


def _word(name: str, value: object) -> str | None:
    if value is not None and not isinstance(value, str):
        raise TypeError(f"{name}: found {value!r}; use a string or None")
    return value and without_nul(name, value)


def _open(path: bytes, how: _Reading) -> _bindings.code:
    try:
        return _bindings.open_code(path, how)
    except ValueError:
        if not _bindings.file_needs_python(path):
            raise
    wanted = [] if how.variable is None else [how.variable]
    done = subprocess.run([sys.executable, _array_file.__file__, os.fsdecode(path), *wanted],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    if done.returncode:
        reason = done.stdout.decode() if done.returncode == 2 else ""
        raise ValueError(f"{os.fsdecode(path)}: "
                         f"{reason or 'Python failed while reading it, so it may be damaged'}")
    return _bindings.parse_code(done.stdout, path, how._replace(variable=None))


def _read(source: Source, how: _Reading) -> _bindings.code:
    if isinstance(source, str) and _is_content(source):
        return _bindings.parse_code(source, b"text", how)
    if isinstance(source, (str, bytes, os.PathLike)):
        return _open(_encode_path(source), how)
    if how.clear_denominators:
        raise ValueError("clear_denominators applies to H(D) in a file or as text")
    if how.variable is not None:
        raise ValueError("variable applies to a file or to text")
    if isinstance(source, _bindings.code):
        for name in ("transpose", "lifting", "format"):
            if getattr(how, name):
                raise ValueError(f"{name} applies to a file or a matrix, not to a finished code")
        return source
    if how.format == "checks" and isinstance(source, (list, tuple)):
        lists = (" ".join(map(str, np.ravel(check))) for check in source)
        text = "".join(f"{row}: {check}\n" for row, check in enumerate(lists))
        return _bindings.parse_code(text, b"matrix", how)
    if how.lifting or how.format is not None:
        table = source if hasattr(source, "tocoo") else as_array("H", source, 2)
        return _bindings.parse_code(_array_file.as_text(table), b"matrix", how)
    (rows, columns), row, column = _find_ones(source)
    if how.transpose:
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
