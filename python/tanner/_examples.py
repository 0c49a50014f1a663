# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the files that come with the examples, wherever a flowgraph is compiled or run."""

from pathlib import Path


def example_file(name: str) -> str:
    """The path of a file among the examples, such as the code "turbo_demapping.qc"."""
    above = Path(__file__).resolve().parents
    folders = [above[2] / "examples", *(top / "share/gnuradio/examples/tanner" for top in above)]
    for folder in folders:
        if (folder / name).is_file():
            return str(folder / name)
    raise FileNotFoundError(f"{name} is not among the examples, in share/gnuradio/examples/tanner "
                            f"of any folder above {above[0]}; give its path instead")
