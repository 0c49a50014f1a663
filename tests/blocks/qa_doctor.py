# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner doctor names each fault, and its cure works."""

import re
import subprocess
import sys

from support import COMMAND, TestCase, needs_command


@needs_command
class Doctor(TestCase):
    def doctor(self, before=""):
        done = subprocess.run(["sh", "-c", f'{before}\n"$0" doctor', COMMAND],
                              capture_output=True, text=True)
        return done.returncode, done.stdout

    def test_a_sound_installation(self):
        status, text = self.doctor()
        self.assertEqual(status, 0, text)
        for subject in ("tanner", "instruction set", "GNU Radio", "Python package", "GRC blocks"):
            self.assertRegex(text, f"(?m)^{subject}: ")

    def test_missing_paths_are_cured(self):
        for variable in ("PYTHONPATH", "GRC_BLOCKS_PATH"):
            status, text = self.doctor(f"unset {variable}")
            if status == 0:
                self.skipTest("another gr-tanner is installed in the system")
            self.assertEqual((status, text.count("FAULT")), (1, 1), text)
            (cure,) = re.findall(f"cure: (export {variable}=.*)", text)
            self.assertEqual(self.doctor(f"unset {variable}; {cure}")[0], 0)

    def test_a_python_without_gnu_radio_is_named(self):
        program = "import sys; sys.modules['gnuradio.gr'] = None; from gnuradio import tanner"
        done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
        self.assertRegex(done.stderr.splitlines()[-1],
                         f"{re.escape(sys.executable)} cannot import GNU Radio.*'tanner doctor'")

    def test_a_pybind11_mismatch_shows_both_sides(self):
        package = self.folder / "gnuradio/tanner"
        package.mkdir(parents=True)
        (package / "__init__.py").write_text(
            "raise ImportError('generic_type: type \"encoder\" referenced unknown base type')")
        (package / "_bindings.so").write_bytes(b"\0__pybind11_internals_v4_clang_libcpp__\0")
        status, text = self.doctor(f"export PYTHONPATH={self.folder}")
        self.assertEqual(status, 1)
        self.assertRegex(text, r"mismatch: it has v4_clang_libcpp, and GNU Radio has v\d+\w*\n"
                         r" +cure: build it again")
