# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds where a curve passes a frame error rate."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .lab import Lab
from .statistics import Sample, crossing

MOST_STEPS = 100


class Curve:
    """A code and a decoder, simulated on a grid whose steps are about a decade of error rate."""

    def __init__(self, lab: Lab, code: str, flags: Sequence[object] = ()) -> None:
        self._lab, self._code, self._flags = lab, code, flags
        probe = lab.probe(code)
        self._frame_bits = int(probe["bits"])
        self._limit_db = probe["limit_ebn0_db"]
        self._step_db = min(0.25, max(0.02, round(6 / math.sqrt(probe["bits"] / probe["rate"]), 2)))

    def sample(self, ebn0: float, errors: int, frames: int) -> Sample:
        return self._lab.simulate(
            self._code, ebn0, "--frame-errors", errors, "--max-bits", frames * self._frame_bits,
            *self._flags,
        ).sample

    def bracket(self, fer: float, errors: int,
                near_db: float | None = None) -> list[tuple[float, Sample]]:
        """The two neighbours on the grid between which the curve passes `fer`."""
        index = math.floor((self._limit_db + 0.4 if near_db is None else near_db) / self._step_db)
        known: dict[int, Sample] = {}
        while len(known) < MOST_STEPS:
            wrong, frames = known[index] = self.sample(
                index * self._step_db, errors, round(errors / fer)
            )
            onward = index + 1 if wrong > fer * frames else index - 1
            if onward in known:
                return [(each * self._step_db, known[each]) for each in sorted((index, onward))]
            index = onward
        raise RuntimeError(f"{self._code} does not pass FER {fer:g} within {MOST_STEPS} steps")

    def find(self, fer: float, errors: int, near_db: float | None = None) -> tuple[float, float]:
        """Eb/N0 at `fer`, and its standard deviation."""
        below, above = self.bracket(fer, errors, near_db)
        return crossing(below, above, fer)
