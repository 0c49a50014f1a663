# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner example: lists the examples, or copies one to where its user can run and change it."""

import re
import shutil
import sys
from pathlib import Path

from ._examples import example_file


def listing() -> dict[str, str]:
    """The flowgraphs by name, each with its title and description."""
    rows = {}
    for path in sorted(Path(example_file("live_link.grc")).parent.glob("*.grc")):
        if not path.is_symlink():
            heading = re.findall(r"(?m)^    (?:title|description): (.*)", path.read_text())
            rows[path.name] = ": ".join(heading[:2])
    return rows


def copy(name: str) -> None:
    if not Path(name).suffix:
        name += ".grc"
    try:
        source = Path(example_file(name)) if Path(name).name == name else None
    except FileNotFoundError:
        source = None
    if not source:
        raise FileNotFoundError(f"there is no example '{name}'; 'tanner example' lists them")
    target = Path(name)
    if not target.exists():
        shutil.copyfile(source, target)
    elif target.read_bytes() != source.read_bytes():
        raise FileExistsError(f"{name} is here already and differs from the example; move it away")


def main() -> int:
    try:
        if len(sys.argv) > 1:
            copy(sys.argv[1])
        else:
            for name, heading in listing().items():
                print(f"{name:24}{heading}")
    except OSError as error:
        print(f"tanner: {error}", file=sys.stderr)
        return 2
    return 0
