# SPDX-License-Identifier: GPL-3.0-or-later
"""Gathers everything that Sphinx reads into one folder: write_sources.py FOLDER

tools/manual runs this. It fails if a public name has no documentation, or a link leads nowhere.
"""

import sys
from pathlib import Path

import command_pages
import form_pages
import header_pages
import markdown_pages
import python_pages
from markup import Manual


def main(folder: Path) -> int:
    manual = Manual(folder)
    generated = [form_pages.write(manual), python_pages.write(manual),
                 command_pages.write_options(manual), command_pages.write_help(manual),
                 *header_pages.write(manual)]
    markdown_pages.write(manual, generated)
    for fault in dict.fromkeys(manual.faults):
        print(fault, file=sys.stderr)
    return 1 if manual.faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
