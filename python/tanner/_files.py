# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a file so that a failure leaves an older one whole. It needs nothing from its package."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from typing import BinaryIO


@contextlib.contextmanager
def _drafting(target: str) -> Iterator[BinaryIO]:
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    with tempfile.TemporaryDirectory(prefix=".tanner-", dir=os.path.dirname(target)) as folder:
        draft = os.path.join(folder, "draft")
        with open(draft, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # There may be no older file, or no modes.
            shutil.copymode(target, draft)
        os.replace(draft, target)


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """The file takes its place when the block ends. Pipes and devices are written as they are."""
    try:
        if os.path.isfile(path) or not os.path.exists(path):
            with _drafting(os.path.realpath(path)) as file:
                yield file
        else:
            with open(path, "wb") as file:
                yield file
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
