# SPDX-License-Identifier: GPL-3.0-or-later
"""Refuses a Python that lacks GNU Radio, of which the bindings say only "initialization failed"."""

import importlib
import sys

try:
    importlib.import_module("gnuradio.gr")
except ImportError as error:
    raise ImportError(f"{sys.executable} cannot import GNU Radio ({error}); use the Python that "
                      "GNU Radio was built for, which 'tanner doctor' names") from error
