# SPDX-License-Identifier: GPL-3.0-or-later
"""Analysis and design of LDPC codes: thresholds, degree distributions, constructions and
puncturing.

The keywords of each task are the flags of `tanner threshold`, `tanner distance` and `tanner
design`, and tanner.design.options() lists them. `lambda` is spelt `lambda_`. A degree distribution
is one degree, a dictionary from degrees to fractions of the edges such as {2: 0.3, 3: 0.7}, or text
as in the command.

Each task returns a tanner.design.Result. Its argument `progress` is a function that is called from
time to time with the name of a stage and the fraction of it that is done. Ctrl-C stops a run. The
tasks `threshold` and `distance` are also available as tanner.threshold() and tanner.distance().
"""

from __future__ import annotations

import contextlib
import keyword
import os
import tempfile
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Optional, cast

import numpy as np

from . import _bindings, _chart
from ._code import Path, Source, _encode_path, code as make_code, warn
from ._files import replacing
from ._options import Option, to_text

Progress = Optional[Callable[[str, float], object]]


class Result:
    """The results of a design task.

    It has an attribute for each line that the command prints, such as `threshold_db`, and for each
    long list. Printing a result shows them all. A construction gives its code in the attribute
    `code`. A result can be pickled.
    """

    def __init__(self, values: Mapping[str, Any], made: Any,
                 save: Callable[[bytes], str | None]) -> None:
        for key, value in values.items():
            if key in _chart.STYLES:
                value = value.reshape(-1, 2)
            if key == "error_rates":
                value = np.rec.fromarrays(value.reshape(-1, 3).T, names=self._columns(values),
                                          formats="f8,i8,f8")
            whole = isinstance(value, float) and value.is_integer()
            setattr(self, key + "_" * keyword.iskeyword(key), int(value) if whole else value)
        if made is not None:
            self.code = make_code(made)
        self._save = save

    @staticmethod
    def _columns(values: Mapping[str, Any]) -> str:
        return ("ebn0_db" if "threshold_db" in values else "probability") + ",iterations,ber"

    def __getattr__(self, key: str) -> Any:
        raise AttributeError(f"{key!r} is not among these results: {', '.join(self._public())}")

    def __getstate__(self) -> dict[str, Any]:
        """The core's design cannot go along, so what it would write takes its place."""
        content = None
        if "code" not in vars(self):
            with tempfile.TemporaryDirectory() as folder, contextlib.suppress(ValueError):
                self._save(os.fsencode(path := os.path.join(folder, "result")))
                with open(path, "rb") as file:
                    content = file.read()
        return {**vars(self), "_save": partial(_write, content)}

    def save(self, path: Path) -> None:
        """Writes what the task made: a code, a pattern, degree distributions or a chart's table."""
        if "code" in vars(self):
            self.code.export(path)
        else:
            warn(self._save(_encode_path(path)))

    def plot(self, output: Path | None = None) -> Any:
        """Plots the EXIT chart or the error rates from threshold(), and returns the figure.

        The task must have been run with `chart` or `ber_after`.

        output: A .png, .svg or .pdf file to write.
        """
        if "error_rates" in vars(self):
            return _chart.draw_error_rates(self.error_rates.tolist(),
                                           self.error_rates.dtype.names[0], output)
        if "chart" not in vars(self):
            raise ValueError("there is no chart to draw; ask threshold() for one, with chart=True")
        series = {key: value.ravel() for key, value in vars(self).items() if key in _chart.STYLES}
        return _chart.draw(series, self.chart, output)

    def _public(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}

    def __repr__(self) -> str:
        return "Result({})".format(", ".join(
            f"{key}=<{len(value)} values>" if hasattr(value, "shape") else f"{key}={value!r}"
            for key, value in self._public().items()))


def options(task: str) -> dict[str, Option]:
    """Returns the keywords of a task, such as "threshold", with their defaults and help."""
    return {row[0]: Option(*row) for row in _bindings.design_options(task)}


def threshold(code: Source | None = None, *, progress: Progress = None, **keywords: Any) -> Result:
    """Finds the decoding threshold of a code's ensemble, or of degree distributions.

    The threshold is the worst channel on which belief propagation succeeds as the code's length
    goes to infinity. It is computed by density evolution or by EXIT analysis.

        threshold(lambda_=3, rho=6).threshold_db
        threshold("nr-bg1-z384", method="exit").threshold_db
    """
    return _run("threshold", code, progress, keywords)


def distance(code: Source, *, progress: Progress = None, **keywords: Any) -> Result:
    """Searches for low-weight codewords and small trapping sets, and estimates the error floor.

    The search may miss some, so `lowest_weight` is an upper bound on the minimum distance, and the
    counts are lower bounds. `codeword` and `trapping_set` hold the columns of one example of each.

        distance("ccsds-tc-128", floor=False).lowest_weight
        distance("wifi-648-1/2", ebn0=3.5).floor_fer
    """
    result = _run("distance", code, progress, keywords)
    for key in {"codeword", "trapping_set"} & set(vars(result)):
        setattr(result, key, np.sort(getattr(result, key).astype(np.int64)))
    return result


def degrees(*, progress: Progress = None, **keywords: Any) -> Result:
    """Optimises degree distributions for the best threshold at a rate, or the best rate at an SNR.

        degrees(rate=1/2, max_degree=20).lambda_
    """
    return _run("degrees", None, progress, keywords)


def curve(*, progress: Progress = None, **keywords: Any) -> Result:
    """Measures the EXIT curve of a demapper or of the multi-user detector.

    The area under the curve gives the highest code rate that an iterative receiver can reach.

        curve(users=16, spreading=4, ebn0=3).spectral_efficiency
    """
    return _run("curve", None, progress, keywords)


def block(*, progress: Progress = None, **keywords: Any) -> Result:
    """Constructs a block code of a given length and rate.

    It makes several candidates, screens them, and checks the best by a short simulation.

        block(length=2000, rate="2/5").code
    """
    return _run("block", None, progress, keywords)


def convolutional(code: Source | None = None, *, progress: Progress = None,
                  **keywords: Any) -> Result:
    """Constructs a convolutional (spatially coupled) code.

    It can lift a protograph, build a time-varying code, unwrap a block code, or expand the
    fractions of an H(D) into dummy columns.

        convolutional(rate="1/2", memory=500).code
        convolutional(rate="3/5", latency=8000).code
        convolutional(periodic=513).code
        convolutional("wifi-648-1/2", unwrap=True).code
        convolutional("rational.hd", expand=True).punctured
    """
    return _run("convolutional", code, progress, keywords)


def puncture(code: Source, *, progress: Progress = None, **keywords: Any) -> Result:
    """Finds a rate-compatible puncture order for a block code, or a mask for a convolutional code.

        puncture("wifi-648-1/2", rate="3/4").mask
    """
    result: Any = _run("puncture", code, progress, keywords)
    result.order = result.order.astype(np.uint32)
    mask = np.full(result.length, ord("1"), np.uint8)
    mask[result.order] = ord("0")
    result.mask = mask.tobytes().decode()
    return cast(Result, result)


def _run(task: str, code: Source | None, progress: Progress, keywords: Mapping[str, Any]) -> Result:
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: found {progress!r}; use a function of two arguments, or None")
    texts = to_text({name.rstrip("_"): _plain(name, value) for name, value in keywords.items()
                     if value is not None})
    values, made, save, warning = _bindings.run_design(
        task, None if code is None else make_code(code), texts, progress)
    warn(warning)
    return Result(values, made, save)


def _write(content: bytes | None, path: bytes) -> None:
    if content is None:
        raise ValueError(f"{os.fsdecode(path)}: this design holds nothing to write")
    with replacing(os.fsdecode(path)) as file:
        file.write(content)


def _plain(name: str, value: Any) -> Any:
    if isinstance(value, Mapping):
        return ",".join(f"{degree}:{share}" for degree, share in value.items())
    if isinstance(value, (list, tuple, range, np.ndarray)) and name == "ber_after":
        return ",".join(map(str, value))
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    return str(value) if isinstance(value, Fraction) else value
