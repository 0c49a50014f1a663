# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the files that come with the examples, wherever a flowgraph is compiled or run."""

import re
from pathlib import Path


def example_file(name: str) -> str:
    """Returns the path of a file that comes with the examples, such as "turbo_demapping.qc"."""
    # Release 1.0 had a pair of examples for each kind of link and radio.
    if former := re.fullmatch(r"(?:packet|convolutional)_([tr])x_(?:soapy|uhd)\.grc", name):
        name = "radio_transmitter.grc" if former[1] == "t" else "radio_receiver.grc"
    above = Path(__file__).resolve().parents
    folders = [above[2] / "examples", *(top / "share/gnuradio/examples/tanner" for top in above)]
    for folder in folders:
        if (folder / name).is_file():
            return str(folder / name)
    raise FileNotFoundError(f"{name} is not among the examples, in share/gnuradio/examples/tanner "
                            f"of any folder above {above[0]}; give its path instead")
