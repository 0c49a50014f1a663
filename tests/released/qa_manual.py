# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the commands and the Python of each page of the manual, in order and in an empty folder.

C and C++ are only compiled. An indented block runs if it calls `tanner`.
A block below the line <!-- not run: REASON --> is left out.
"""

import os
import re
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

from gnuradio import gr

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CHECK = ["-Wall", "-Werror", "-fsyntax-only", f"-I{ROOT / 'include'}"]
COMPILERS = {
    "c": [os.environ.get("CC", "cc"), "-std=c11", *CHECK, "-xc", "-"],
    "cpp": [os.environ.get("CXX", "c++"), "-std=c++17", *CHECK, "-idirafter",
            f"{gr.prefix()}/include", "-xc++", "-"],
}
NO_PROGRAMS = ("", "text")
BLOCK = re.compile(r"(?m)(^<!-- not run: .+ -->\n+)?"
                   r"(?:^```(\w*)\n((?:.*\n)*?)```|(?<=\n\n)((?:^    .*\n+)+))")


def blocks_of(page):
    for skipped, language, fenced, indented in BLOCK.findall(page.read_text()):
        text = fenced or textwrap.dedent(indented)
        if not language and re.search(r"(?m)^tanner ", text):
            language = "sh"
        if not skipped:
            yield language, text


def as_python(language, text):
    if language == "sh":
        return f"subprocess.run(['bash', '-eo', 'pipefail', '-c', {text!r}], check=True)\n"
    if language in COMPILERS:
        return f"subprocess.run({COMPILERS[language]!r}, input={text!r}, text=True, check=True)\n"
    if language not in ("python", *NO_PROGRAMS):
        raise ValueError(f"a block of {language} cannot be run; mark it as not run")
    return text if language == "python" else ""


def program_of(page):
    """One Python program, so that its blocks share their names."""
    return "".join(as_python(*block) for block in blocks_of(page))


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", title).strip().lower().replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", page.read_text())}


class Manual(unittest.TestCase):
    def test_snippets_run(self):
        path = os.pathsep.join([os.path.dirname(os.environ["TANNER_COMMAND"]),
                                os.path.dirname(sys.executable), os.environ["PATH"]])
        self.assertGreater(sum(bool(program_of(page)) for page in PAGES), len(PAGES) / 2)
        for page in PAGES:
            if os.environ.get("TANNER_PAGE", page.name) != page.name:
                continue
            with self.subTest(page.name), tempfile.TemporaryDirectory() as folder:
                program = "import subprocess\n" + program_of(page)
                done = subprocess.run([sys.executable, "-c", program], cwd=folder,
                                      env={**os.environ, "PATH": path}, stdin=subprocess.DEVNULL,
                                      capture_output=True, text=True, errors="replace")
                self.assertEqual(done.returncode, 0, done.stderr[-2000:])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(f"{page.name}: {target}#{anchor}"):
                    path = page.parent / target if target else page
                    self.assertTrue(path.exists())
                    self.assertTrue(not anchor or anchor in anchors_of(path))

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())


if __name__ == "__main__":
    unittest.main()
