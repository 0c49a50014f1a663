# SPDX-License-Identifier: GPL-3.0-or-later
"""What CMake says of each GNU Radio, shown with stand-ins for its CMake package."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]

PROJECT = f"""cmake_minimum_required(VERSION 3.18)
project(trial NONE)
# Only the stand-ins are to be found.
set(CMAKE_FIND_ROOT_PATH ${{PROJECT_SOURCE_DIR}})
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_PREFIX_PATH /)
set(CMAKE_INSTALL_DATADIR share)
include("{ROOT}/cmake/TannerGnuradio.cmake")
"""
FEC = "add_library(gnuradio::gnuradio-fec INTERFACE IMPORTED)\n"
PYTHON = f'set(ENABLE_PYTHON ON)\nset(PYTHON_EXECUTABLE "{sys.executable}")\n'


def write_package(folder, name, version, config):
    (folder / f"{name}Config.cmake").write_text(config)
    (folder / f"{name}ConfigVersion.cmake").write_text(f"""set(PACKAGE_VERSION {version})
        if(NOT PACKAGE_VERSION VERSION_LESS PACKAGE_FIND_VERSION)
            set(PACKAGE_VERSION_COMPATIBLE TRUE)
        endif()""")


def configure(version, config=FEC + PYTHON):
    """Returns CMake's status and its complaints, on one line."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "CMakeLists.txt").write_text(PROJECT)
        write_package(folder, "pybind11", "2.9.1", "")
        if version:
            write_package(folder, "Gnuradio", version, config)
        done = subprocess.run([os.environ["TANNER_CMAKE"], "-S", folder, "-B", folder / "build"],
                              text=True, capture_output=True)
    return done.returncode, " ".join(done.stderr.split())


class Versions(unittest.TestCase):
    def assert_refused(self, words, *package):
        status, complaints = configure(*package)
        self.assertEqual(status, 1)
        self.assertRegex(complaints, words + ".*-DENABLE_GNURADIO=OFF")

    def test_those_that_were_tried_pass_without_a_word(self):
        for version in ("3.10.1.1", "3.10.12.0", "3.11.0.git"):
            self.assertEqual(configure(version), (0, ""))

    def test_a_newer_one_gets_a_warning(self):
        status, complaints = configure("3.12.0.0")
        self.assertEqual(status, 0)
        self.assertRegex(complaints, "Warning.*GNU Radio 3.12.0.0 .* is newer")

    def test_an_old_or_absent_one_is_refused(self):
        self.assert_refused("GNU Radio 3.9.8.0 is too old .* Install 3.10.1 or later", "3.9.8.0")
        self.assert_refused("No GNU Radio was found. Install 3.10.1 or later", None)

    def test_an_incomplete_one_is_refused(self):
        for config in (FEC, PYTHON):
            self.assert_refused("3.10.5.1 .* without gr-fec or without Python", "3.10.5.1", config)
        self.assert_refused('"spdlog".* 3.10.5.1 .* needs a package that is missing', "3.10.5.1",
                            "include(CMakeFindDependencyMacro)\nfind_dependency(spdlog)\n")
