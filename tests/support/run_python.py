# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a file of Python tests, or the named classes and cases of it: run_python.py FILE [NAME...]

It reports skipped cases as main.cc does, with a line for each and the status 77.
"""

import sys
import unittest
from pathlib import Path

path = Path(sys.argv[1]).resolve()
sys.path[0] = str(path.parent)
result = unittest.main(path.stem, argv=[path.name, "-v", *sys.argv[2:]], exit=False).result
for case, reason in result.skipped:
    print(f"SKIPPED {case.id().partition('.')[2]}: {reason}")
sys.exit(1 if not result.wasSuccessful() else 77 if result.skipped else 0 if result.testsRun else 1)
