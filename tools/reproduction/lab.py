# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the tanner command for the sections."""

from __future__ import annotations

import csv
import os
import subprocess
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Verdict = tuple[bool, str]


class Missing(Exception):
    """Something that a measurement needs is not on this machine."""


class Section(NamedTuple):
    name: str
    summary: str
    items: Sequence[str]
    measure: Callable[[Lab, str], Verdict]
    # The items that are known to miss the section's mark: by how much, and why.
    misses: Mapping[str, str] = {}


class Point(dict[str, float]):
    """The numbers of one line of `tanner simulate --csv`."""

    @property
    def sample(self) -> tuple[int, int]:
        """Wrong frames, and all frames."""
        return int(self["frame_errors"]), int(self["frames"])


class Lab:
    def __init__(self, tanner: str, shared: Path) -> None:
        self.tanner = tanner
        self._shared = shared
        self._log: list[str] = []

    def run(self, *words: object, isa: str = "", worst: int = 0) -> str:
        """Standard error stays with the terminal. A status above `worst` is a failure."""
        call = [self.tanner, *map(str, words)]
        environment = {**os.environ, "TANNER_ISA": isa} if isa else None
        done = subprocess.run(call, stdout=subprocess.PIPE, text=True, env=environment)
        if not 0 <= done.returncode <= worst:
            raise RuntimeError(f"{' '.join(call)} ended with status {done.returncode}")
        return done.stdout

    def python(self) -> str:
        if not (found := os.environ.get("TANNER_PYTHON")):
            raise Missing("it needs GNU Radio's Python in TANNER_PYTHON, as build/env.sh sets it")
        return found

    def outside_file(self, name: str, folder: str = "outside") -> Path:
        path = self._shared / folder / name
        if not path.exists():
            raise Missing(f"it reads {folder}/{name} from TANNER_SHARED_DIR, which lacks it")
        return path

    def _simulate(self, code: str, ebn0: float, *flags: object) -> tuple[list[str], Point]:
        lines = self.run("simulate", code, "--csv", "--ebn0", round(ebn0, 4), *flags).splitlines()
        (row,) = csv.DictReader(lines)
        texts = ("code", "decoder", "channel", "modulation")
        return lines, Point({k: float(v or "nan") for k, v in row.items() if k not in texts})

    def simulate(self, code: str, ebn0: float, *flags: object) -> Point:
        """One point, which also goes into the log."""
        lines, point = self._simulate(code, ebn0, *flags)
        self._log += lines[1:] if self._log else lines
        return point

    def probe(self, code: str) -> Point:
        """A point of one frame, for the size of a frame and the capacity limit."""
        return self._simulate(code, 20, "--max-bits", 1, "--threads", 1)[1]

    def write_log(self, path: Path) -> None:
        """Writes the points since the last call, for `tanner plot`."""
        if self._log:
            path.write_text("\n".join(self._log) + "\n")
        self._log = []
