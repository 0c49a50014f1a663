# SPDX-License-Identifier: GPL-3.0-or-later
"""Any radio of SoapySDR's as a block, through the opener that the command uses."""

from __future__ import annotations

import atexit

from gnuradio import gr

from ._checks import as_finite, as_name
from ._device import Radio, Request


class _RadioBlock(gr.hier_block2):  # type: ignore[misc]
    _transmits: bool

    def __init__(self, device: str, frequency: float, sample_rate: float = 1e6, *,
                 bandwidth: float | None = None, gain: float | None = None,
                 antenna: str = "") -> None:
        if not as_name("device", device, "driver=rtlsdr").strip() or not frequency:
            raise ValueError("give both a device, such as driver=hackrf, and a frequency in Hz"
                             + " on which you may transmit" * self._transmits)
        width = sample_rate if bandwidth is None else bandwidth
        for name, value in (("frequency", frequency), ("sample_rate", sample_rate),
                            ("bandwidth", width)):
            if as_finite(name, value) <= 0:
                raise ValueError(f"{name}: found {value}; use a positive number of Hz")
        ports = (gr.io_signature(0, 0, 0), gr.io_signature(1, 1, gr.sizeof_gr_complex))
        super().__init__(f"tanner_{type(self).__name__}", ports[self._transmits],
                         ports[not self._transmits])
        self._radio = Radio(Request(
            self._transmits, device, float(frequency), float(sample_rate), float(width),
            None if gain is None else as_finite("gain", gain),
            as_name("antenna", antenna, "RX") or None))
        self._is_open = True
        # A flowgraph does not keep this object alive, and does not tell it of its end.
        atexit.register(self.close)
        self.connect(*((self, self._radio.block) if self._transmits else (self._radio.block, self)))

    def close(self) -> None:
        """Releases the radio, once the flowgraph has ended. It is also called at exit."""
        atexit.unregister(self.close)
        if self._is_open:
            self._is_open = False
            self._radio.close()


class radio_source(_RadioBlock):
    """A block that receives complex samples from any radio that SoapySDR supports.

    It chooses a sample rate that the radio has, and resamples. The settings cannot change while it
    runs, and a gain or an antenna that the radio does not have is refused.

    device: SoapySDR's arguments for the radio, such as "driver=rtlsdr".
    frequency: The centre frequency in Hz.
    sample_rate: The sample rate of the output, in Hz.
    bandwidth: The width in Hz of the band around the centre from which the radio's DC spike is kept
        away. None means the whole sample rate.
    gain: The gain in dB, or None for the driver's default.
    antenna: The name of the antenna port, or "" for the driver's default.
    """

    _transmits = False


class radio_sink(_RadioBlock):
    """A block that transmits complex samples on any radio that SoapySDR supports.

    The arguments are those of tanner.radio_source, except that without a `gain` it uses the radio's
    lowest. close() waits until the last sample has been transmitted.
    """

    _transmits = True
