# SPDX-License-Identifier: GPL-3.0-or-later
"""The Link Monitor's widget. Only this file needs Qt, and all of it runs in Qt's thread."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from PyQt5 import QtCore, QtWidgets  # First, so that PyQtGraph takes GNU Radio's version of Qt.
import pyqtgraph

if TYPE_CHECKING:
    from ._monitor import Reading

REFRESH_MS = 200
BLUE, ORANGE, GREEN, RED, GREY = "#0072b2", "#d55e00", "#007a4d", "#b3261e", "#666666"

# A logarithmic axis has no 0, so rates of 0 get a line of their own below the least that is drawn.
LEAST_EXPONENT = -5
ZERO_LINE = LEAST_EXPONENT - 1


def on_error_axis(rates: NDArray[Any]) -> NDArray[Any]:
    exponents = np.log10(np.clip(rates, 10.0**LEAST_EXPONENT, 1))
    return np.where(rates == 0, ZERO_LINE, exponents)


def coloured(colour: str, words: str) -> str:
    return f'<span style="color: {colour}">{words}</span>'


class View:
    """Two lines of text over four plots. A plot's title is also its legend."""

    def __init__(self, fetch: Callable[[], tuple[list[Reading], float] | None],
                 sample_rate: float, title: str) -> None:
        application = QtWidgets.QApplication.instance()
        # Qt would abort the process.
        if not isinstance(application, QtWidgets.QApplication) or (
                application.thread() != QtCore.QThread.currentThread()):
            raise RuntimeError("the Link Monitor needs a QApplication, and must be made in its "
                               "thread; in GRC, set Generate Options to QT GUI")
        self._fetch, self._sample_rate = fetch, sample_rate
        self._has_rate = sample_rate != 1
        self.widget = QtWidgets.QGroupBox(title)
        layout = QtWidgets.QGridLayout(self.widget)
        self.lamp, self.signal, self.figures = (QtWidgets.QLabel() for _ in range(3))
        self.lamp.setAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
        self.lamp.setMinimumWidth(110)
        for row, label in enumerate((self.signal, self.figures)):
            label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
            # Otherwise the window's width would follow the text.
            label.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
            layout.addWidget(label, row, 1)
        layout.addWidget(self.lamp, 0, 0, 2, 1)
        self._canvas = pyqtgraph.GraphicsLayoutWidget()
        self._canvas.setBackground("w")
        self._canvas.setMinimumSize(680, 380)
        layout.addWidget(self._canvas, 2, 0, 1, 2)
        layout.setColumnStretch(1, 1)
        self._add_plots()

        self._timer = QtCore.QTimer(self.widget)
        self._timer.timeout.connect(self.refresh)
        self._timer.start(REFRESH_MS)
        self.refresh()

    def _add_plots(self) -> None:
        self._plots: list[Any] = []
        self._has_signal_plots = True  # A decoder knows neither SNR nor offset.
        snr = self._add_plot(f"{coloured(BLUE, 'Es/N0')} and {coloured(ORANGE, 'threshold')} (dB)")
        snr.setLimits(minYRange=2)
        offset = self._add_plot(f"Frequency offset ({'Hz' if self._has_rate else 'cycles/sample'})")
        offset.setLimits(minYRange=1e-4 * self._sample_rate)
        errors = self._add_plot(f"{coloured(BLUE, 'BER before')} and "
                                f"{coloured(ORANGE, 'FER after')} decoding")
        errors.setYRange(ZERO_LINE, 0, padding=0.12)
        errors.getAxis("left").setTicks([[(0, "1"), (ZERO_LINE, "0"), *(
            (exponent, f"1e{exponent}") for exponent in range(ZERO_LINE + 2, 0, 2))]])
        iterations = self._add_plot("Mean iterations")
        iterations.setLimits(minYRange=2)

        def dots(plot: Any, colour: str) -> Any:
            """A rate is NaN in a message between two codewords, which would break up a line."""
            return plot.plot(pen=None, symbol="o", symbolSize=4, symbolPen=None, symbolBrush=colour)

        self.curves = {
            "snr_db": snr.plot(pen=BLUE, connect="finite"),
            "threshold_db": snr.plot(pen=ORANGE, connect="finite"),
            "frequency_offset": offset.plot(pen=BLUE, connect="finite"),
            "channel_ber": dots(errors, BLUE), "fer": dots(errors, ORANGE),
            "mean_iterations": dots(iterations, BLUE)}

    def _add_plot(self, title: str) -> Any:
        row, column = divmod(len(self._plots), 2)
        plot = self._canvas.addPlot(row, column, enableMenu=False)
        plot.setTitle(title, color="k")
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.showGrid(True, True, 0.15)
        for side in ("left", "bottom"):
            plot.getAxis(side).setPen(GREY)
            plot.getAxis(side).setTextPen("k")
        # One width aligns the plots. A number that does not fit it would not be drawn.
        plot.getAxis("left").setWidth(self.widget.fontMetrics().horizontalAdvance("-0.000000 "))
        plot.getAxis("bottom").enableAutoSIPrefix(False)
        plot.setLabel("bottom", "Time (s)" if self._has_rate else "Samples")
        plot.setPreferredWidth(1)  # Otherwise the longer title gets the wider column.
        self._canvas.ci.layout.setColumnStretchFactor(column, 1)
        self._plots.append(plot)
        return plot

    def refresh(self) -> None:
        if (news := self._fetch()) is None:
            return
        readings, threshold_db = news
        if not readings:
            self._light("No status", GREY)
            self.signal.setText("Waiting for a status")
            return

        def column(name: str) -> NDArray[Any]:
            return np.array([getattr(reading, name) for reading in readings], float)

        values = {name: column(name) for name in self.curves if name != "threshold_db"}
        # Without lock, a status repeats what the latest signal had.
        for name in ("snr_db", "frequency_offset"):
            values[name][column("locked") == 0] = math.nan
        margins = column("margin_db")
        assumed = np.where(math.isnan(threshold_db), column("code_threshold_db"), threshold_db)
        values["threshold_db"] = np.where(np.isnan(margins), assumed, column("snr_db") - margins)
        for name in ("channel_ber", "fer"):
            values[name] = on_error_axis(values[name])
        times = column("samples") / self._sample_rate
        for name, curve in self.curves.items():
            known = np.isfinite(values[name])
            # PyQtGraph warns of a curve that is all NaN.
            shown = known if curve.opts["symbol"] or not known.any() else slice(None)
            curve.setData(times[shown], values[name][shown])
        for plot in self._plots:
            plot.setXRange(times[0], times[-1], padding=0.02)
        if self._has_signal_plots != (readings[-1].frames < 0):
            self._has_signal_plots = not self._has_signal_plots
            for plot in self._plots[:2]:
                plot.setVisible(self._has_signal_plots)
                plot.setMaximumHeight(1e6 * self._has_signal_plots)
        self._describe(readings[-1], values["threshold_db"][-1])

    def _light(self, words: str, colour: str) -> None:
        if words != self.lamp.text():
            self.lamp.setText(words)
            self.lamp.setStyleSheet(
                f"background: {colour}; color: white; font-weight: bold; border-radius: 4px")

    def _describe(self, now: Reading, threshold_db: float) -> None:
        self._light(*(("Locked", GREEN) if now.locked else ("No lock", RED)))
        if now.frames >= 0:
            self.signal.setText(f"{now.failures:,} of {now.frames:,} frames failed")
            self.figures.setText("" if math.isnan(now.mbps) else f"{now.mbps:.3g} Mb/s")
            return
        name = now.modcod or ", ".join(filter(None, (now.code, now.modulation)))
        totals = f"{now.failed_codewords:,} of {now.codewords:,} codewords failed"
        heard = name if now.locked else f"The last signal was {name}" if name else "No signal yet"
        self.signal.setText("; ".join(filter(None, (heard, totals))))
        if not now.locked or math.isnan(now.snr_db):
            self.figures.clear()
            return
        margin = ("no margin, since no threshold is known" if math.isnan(threshold_db)
                  else f"margin {now.snr_db - threshold_db:+.1f} dB")
        offset = (f"{now.frequency_offset:+,.0f} Hz" if self._has_rate
                  else f"{now.frequency_offset:+.5f} cycles/sample")
        self.figures.setText(f"Es/N0 {now.snr_db:.1f} dB; {margin}; offset {offset}")
