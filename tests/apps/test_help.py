# SPDX-License-Identifier: GPL-3.0-or-later
"""The help's examples, and what is made from the help: the manual page and the completion."""

import os
import random
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from command import BLOCK, HAS_DESIGN, TANNER, CommandTest

ROOT = Path(__file__).resolve().parents[2]
PAGE = Path(TANNER).parent / "manual/tanner.1"
HAS_LINK = os.environ["TANNER_HAS_GNURADIO"] == "1"
FILES = ":files"


class Help(CommandTest):
    def helps(self):
        names = re.findall(r"(?m)^ +(\S+) ", self.text("--help"))
        lacking = ["link"] * (not HAS_LINK) + ["threshold", "distance", "design"] * (not HAS_DESIGN)
        return {name: self.text(name, "--help") for name in names if name not in lacking}

    def test_the_examples_work_in_their_order(self):
        data = random.Random(1).randbytes(64)
        self.write("data.bin", data)
        examples = re.findall(r"(?m)^Example: tanner (.*)", "".join(self.helps().values()))
        self.assertGreater(len(examples), 10)
        for example in examples:
            self.call(*example.split())
        for name in ("copy.bin", "frame.bin"):
            self.assertEqual((self.folder / name).read_bytes(), data)

    def test_it_fits_the_columns(self):
        narrow = self.text("decode", "--help", env={**os.environ, "COLUMNS": "80"})
        self.assertLess(max(map(len, narrow.splitlines())), 80)
        self.assertEqual(narrow.split(), self.text("decode", "--help").split())

    @unittest.skipUnless(shutil.which("groff"), "groff is not installed")
    def test_the_manual_page_has_every_flag_of_every_command(self):
        done = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", PAGE],
                              capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        helps = self.helps()
        if HAS_LINK:
            helps["link rx"] = self.text("link", "rx", "--help")
        if HAS_DESIGN:
            helps["design block"] = self.text("design", "block", "--help")
        for name, text in helps.items():
            section = re.search(rf"(?ms)^   tanner {name}\b.*?^ {{0,3}}\S", done.stdout)[0]
            flags = set(re.findall(r"(?m)^  (?:-\w.*?, )?(--[\w-]+)", text)) - {"--help"}
            self.assertLessEqual(flags, set(re.findall(r"--[\w-]+", section)), name)
        self.assertEqual(done.stdout.count("--lifting Z"), 1)
        self.assertIn(self.text("--version").strip(), done.stdout)


class Completion(CommandTest):
    def offered(self, line):
        return self.text("--complete", f"tanner {line}").split()

    def assert_offers(self, expected):
        for line, words in expected.items():
            self.assertEqual(self.offered(line), words.split(), line)

    def test_commands_flags_choices_codes_and_files(self):
        self.assert_offers({
            "s": "send syndrome simulate",
            "help rec": "receive",
            "--v": "--version",
            "bch ": "encode decode",
            "decode --no-": "--no-early-stop --no-sync",
            "decode --rule gal": "gallager-a gallager-b",
            "decode --precision=": "auto int8 float",
            "decode --offset ": "sequence auto",
            "decode --iterations 5 --packed wifi-648-1": f"{BLOCK} {FILES}",
            f"decode {BLOCK} wifi": FILES,
            "decode 'my code' \"wifi": FILES,
            "simulate unc": f"uncoded {FILES}",
            f"simulate {BLOCK} --ebn0 ": "",
            "send --code wifi-648-1": f"{BLOCK} {FILES}",
            "send -o ": FILES,
            "receive --standard ": "dvbs2 ccsds",
            "plot a.csv b.csv c.csv d": FILES,
            "plot --only ": "fer ber",
            "codes ": "--help",
        })
        self.assertEqual(self.offered("info "), [*self.text("codes").split(), FILES])

    def test_commands_below_commands(self):
        self.assert_offers({"design c": "convolutional curve", "design block --gi": "--girth"}
                           if HAS_DESIGN else {"design c": FILES})
        self.assert_offers({"link ": "tx rx loopback", "link rx --precision f": "float"}
                           if HAS_LINK else {"link ": FILES})

    def test_bash_adds_files_to_codes(self):
        self.write("wifi-648-1.alist", "")
        script = ('source "$1"; COMP_LINE="tanner info wifi-648-1 --transpose" COMP_POINT=22; '
                  '_tanner "$2" wifi-648-1; echo "${COMPREPLY[@]}"')
        done = subprocess.run(["bash", "-c", script, "-", ROOT / "apps/manual/completion.bash",
                               TANNER], cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(done.stdout.split(), [BLOCK, "wifi-648-1.alist"])


class Version(CommandTest):
    def test_the_manifest_and_debian_have_that_of_the_build(self):
        version = self.text("--version").split()[1]
        self.assertIn(f"\nversion: {version}\n", (ROOT / "MANIFEST.yml").read_text())
        self.assertEqual((ROOT / "debian/changelog").read_text().split()[1], f"({version})")
