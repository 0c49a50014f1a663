# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner example lists the examples and copies them, and overwrites nothing."""

import subprocess
from pathlib import Path

from support import COMMAND, TestCase, needs_command

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@needs_command
class ExampleCommand(TestCase):
    def example(self, *words):
        return subprocess.run([COMMAND, "example", *words], cwd=self.folder, capture_output=True,
                              text=True)

    def test_every_flowgraph_is_listed_with_its_subject(self):
        rows = dict(line.split(maxsplit=1) for line in self.example().stdout.splitlines())
        self.assertLessEqual({"live_link.grc", "modem_link.grc"}, set(rows))
        self.assertEqual(set(rows), {path.name for path in EXAMPLES.glob("*.grc")})
        self.assertEqual(rows["ofdm_link.grc"], "OFDM link: Packets through echoes")

    def test_a_copy_is_whole_and_a_changed_one_is_kept(self):
        copy = self.folder / "live_link.grc"
        for name in ("live_link", "live_link.grc"):
            self.assertEqual(self.example(name).returncode, 0)
            self.assertEqual(copy.read_bytes(), (EXAMPLES / copy.name).read_bytes())
        copy.write_text("mine")
        done = self.example("live_link.grc")
        self.assertEqual((done.returncode, copy.read_text()), (2, "mine"))
        self.assertIn("differs from the example", done.stderr)

    def test_other_names_are_refused(self):
        for name in ("nothing", "../README.md", ".", ""):
            done = self.example(name)
            self.assertEqual(done.returncode, 2)
            self.assertIn("'tanner example' lists them", done.stderr)
