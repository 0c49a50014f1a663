# SPDX-License-Identifier: GPL-3.0-or-later
"""The block that shows a receiver's status."""

from __future__ import annotations

import collections
import math
import threading
from typing import Any, NamedTuple

import pmt  # type: ignore[import]
from gnuradio import gr

from ._checks import as_finite, as_name, as_whole
from ._threshold import threshold_esn0_db

MOST_HISTORY = 100_000


class Reading(NamedTuple):
    """The fields of a status that are shown. Those without a default must be there."""

    locked: bool
    samples: int
    snr_db: float = math.nan
    margin_db: float = math.nan
    frequency_offset: float = math.nan
    channel_ber: float = math.nan
    fer: float = math.nan
    mean_iterations: float = math.nan
    codewords: int = 0
    failed_codewords: int = 0
    code: str = ""
    modulation: str = ""
    modcod: str = ""
    # A decoder has these in place of the codewords, and no SNR.
    frames: int = -1
    failures: int = 0
    mbps: float = math.nan
    code_threshold_db: float = math.nan  # The block works this out.


def read_field(message: Any, name: str) -> Any:
    default = Reading._field_defaults.get(name)
    value = pmt.dict_ref(message, pmt.intern(name), pmt.PMT_NIL)
    if pmt.is_null(value):
        if default is None:
            raise ValueError(f"it has no '{name}'")
        return default
    if name == "locked":
        wanted, suits = "true or false", pmt.is_bool(value)
    elif isinstance(default, str):
        wanted, suits = "a symbol", pmt.is_symbol(value)
    elif isinstance(default, float):
        wanted = "a number or NaN"
        suits = (pmt.is_real(value) or pmt.is_integer(value)) and not (
            abs(pmt.to_double(value)) > 1e15)
    else:
        wanted, suits = "a whole number", pmt.is_integer(value) or pmt.is_uint64(value)
    if not suits:
        raise ValueError(f"its '{name}' is not {wanted}")
    return pmt.to_python(value)


def read_status(message: Any) -> Reading:
    if not pmt.is_dict(message):
        raise ValueError("it is no dictionary")
    return Reading(*(read_field(message, name) for name in Reading._fields))


class link_monitor(gr.basic_block):  # type: ignore[misc]
    """A block that plots the `status` messages of a receiver or a decoder in a Qt widget.

    Create it in the thread of the QApplication.

    sample_rate: The same as the receiver's. In Hz, it puts the axes in seconds and Hz.
    threshold_db: The Es/N0 in dB that the link needs, from which the margin is computed if the
        status has none. None means the decoding threshold of the code with its modulation.
    history: The number of recent messages that the plots cover.
    title: A heading for the widget.
    """

    def __init__(self, sample_rate: float = 1, *, threshold_db: float | None = None,
                 history: int = 1000, title: str = "") -> None:
        if as_finite("sample_rate", sample_rate) <= 0:
            raise ValueError(f"sample_rate: found {sample_rate}; use a positive number")
        if not 2 <= as_whole("history", history) <= MOST_HISTORY:
            raise ValueError(f"history: found {history}; use 2 to {MOST_HISTORY} messages")
        as_name("title", title, "Downlink")
        try:
            from ._monitor_view import View
        except ImportError as error:
            raise ImportError(f"the Link Monitor needs PyQt5 and PyQtGraph ({error}); install "
                              "python3-pyqt5 and python3-pyqtgraph") from error

        super().__init__("tanner_link_monitor", None, None)
        # The scheduler's thread never touches Qt: it adds readings, and a Qt timer fetches them.
        self._lock = threading.Lock()
        self._readings: collections.deque[Reading] = collections.deque(maxlen=int(history))
        self._fault = ""
        self.set_threshold_db(threshold_db)
        self._view = View(self._fetch, float(sample_rate), title)
        self.message_port_register_in(pmt.intern("status"))
        self.set_msg_handler(pmt.intern("status"), self._take)

    def qwidget(self) -> Any:
        """Returns the QWidget, which can be shown or put into a layout."""
        return self._view.widget

    def set_threshold_db(self, threshold_db: float | None) -> None:
        """Changes the Es/N0 from which the margin is computed. Any thread may call this."""
        value = math.nan if threshold_db is None else as_finite("threshold_db", threshold_db)
        with self._lock:
            self._threshold_db = value
            self._has_changed = True

    def _take(self, message: Any) -> None:
        try:
            reading = read_status(message)
        except ValueError as error:
            # A wrong connection repeats its fault with every message.
            if str(error) != self._fault:
                self._fault = str(error)
                gr.logger(self.alias()).warn(
                    f"a message is ignored, since {error}; connect the status port of a "
                    "receiver or a decoder")
            return
        if math.isnan(reading.margin_db) and math.isnan(self._threshold_db):
            reading = reading._replace(
                code_threshold_db=threshold_esn0_db(reading.code, reading.modulation))
        with self._lock:
            if self._readings and reading.samples < self._readings[-1].samples:
                self._readings.clear()  # A new reception has begun.
            self._readings.append(reading)
            self._has_changed = True

    def _fetch(self) -> tuple[list[Reading], float] | None:
        """The history and the threshold, if either has changed since the last call."""
        with self._lock:
            has_changed, self._has_changed = self._has_changed, False
            return (list(self._readings), self._threshold_db) if has_changed else None
