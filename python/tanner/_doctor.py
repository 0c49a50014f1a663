# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner doctor: says why Python or GNU Radio Companion cannot find gr-tanner, and the cure.

It runs as a program of its own, since it must work where the package cannot be imported.
"""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

FORM = "tanner_encoder.block.yml"
INTERNALS = re.compile(rb"__pybind11_internals_(v\w+?)__")


class Finding(NamedTuple):
    subject: str
    state: str
    cure: str = ""
    fatal: bool = False


def add_to(variable: str, folder: Path) -> str:
    return f"export {variable}={shlex.quote(str(folder))}${{{variable}:+:${variable}}}"


def interpreter_of_grcc() -> str:
    grcc = shutil.which("grcc")
    first = Path(grcc).read_bytes().partition(b"\n")[0] if grcc else b""
    return first.split()[-1].lstrip(b"#!").decode() if first.startswith(b"#!") else ""


def check_gnuradio() -> Finding:
    try:
        return Finding("GNU Radio", importlib.import_module("gnuradio.gr").version())
    except ImportError as error:
        theirs = interpreter_of_grcc()
        return Finding("GNU Radio", f"this Python cannot import it: {error}",
                       f"export TANNER_PYTHON={shlex.quote(theirs)}" if theirs
                       else "install GNU Radio 3.10; on Debian, apt-get install gnuradio", True)


def check_first_python() -> Iterator[Finding]:
    first = shutil.which("python3")
    if first and subprocess.run([first, "-c", "import gnuradio"], capture_output=True).returncode:
        yield Finding("python3", f"the first on PATH, {first}, lacks GNU Radio",
                      f"run flowgraphs with {sys.executable}")


def binding_style(package: str, pattern: str) -> str:
    """pybind11's version of its internals, compiler and C++ ABI; modules must agree on them."""
    spec = importlib.util.find_spec(package)
    for library in Path(spec.origin).parent.glob(pattern) if spec and spec.origin else ():
        if found := INTERNALS.search(library.read_bytes()):
            return found[1].decode()
    return "unknown"


def check_package(version: str, folder: Path) -> Finding:
    subject = "Python package"
    if not importlib.util.find_spec("gnuradio.tanner"):
        if not (folder / "gnuradio/tanner").is_dir():
            return Finding(subject, f"it is not in {folder}",
                           "build with -DENABLE_GNURADIO=ON and install again", True)
        return Finding(subject, "its folder is not on Python's path",
                       add_to("PYTHONPATH", folder), True)
    try:
        package = importlib.import_module("gnuradio.tanner")
    except ImportError as error:
        if "unknown base type" not in str(error):
            return Finding(subject, f"it cannot be loaded: {error}",
                           "build and install it again for this Python and this GNU Radio", True)
        ours = binding_style("gnuradio.tanner", "_bindings*.so")
        theirs = binding_style("gnuradio.gr", "gr_python*.so")
        return Finding(subject, f"pybind11 mismatch: it has {ours}, and GNU Radio has {theirs}",
                       "build it again, in a new folder, with the compiler and the pybind11 that "
                       "built GNU Radio: on Debian, GCC and pybind11-dev, not pip's; with conda, "
                       "those of the same environment", True)
    location = Path(package.__path__[0])
    if package.__version__ != version:
        return Finding(subject, f"Python finds version {package.__version__}, in {location}",
                       "uninstall that one, or: " + add_to("PYTHONPATH", folder), True)
    return Finding(subject, str(location))


def check_forms(folder: Path) -> Finding:
    subject = "GRC blocks"
    try:
        config = importlib.import_module("gnuradio.grc.core.Config").Config
    except ImportError as error:
        return Finding(subject, f"GNU Radio Companion is missing: {error}", "install it")
    gr = importlib.import_module("gnuradio.gr")
    settings = {"version": "", "prefs": gr.prefs()}
    if "install_prefix" in inspect.signature(config).parameters:  # Not in 3.10.5.
        settings["install_prefix"] = gr.prefix()
    for path in config(**settings).block_paths:
        for form in Path(path).rglob(FORM):
            return Finding(subject, str(form.parent))
    if not (folder / FORM).exists():
        return Finding(subject, f"they are not in {folder}",
                       "build with -DENABLE_GNURADIO=ON and install again", True)
    return Finding(subject, "their folder is not on GRC's path",
                   add_to("GRC_BLOCKS_PATH", folder), True)


def check_extras() -> Iterator[Finding]:
    try:
        importlib.import_module("gi").require_version("Gtk", "3.0")
    except (ImportError, ValueError):
        yield Finding("GRC's window", "it needs GTK 3 for Python; grcc works without",
                      "on Debian, apt-get install gir1.2-gtk-3.0")
    if not importlib.util.find_spec("matplotlib"):
        yield Finding("plots", "they need Matplotlib",
                      "on Debian, apt-get install python3-matplotlib")


def examine(version: str, package: Path, forms: Path) -> Iterator[Finding]:
    yield Finding("Python", f"{sys.version.split()[0]}, {sys.executable}")
    gnuradio = check_gnuradio()
    yield gnuradio
    if not gnuradio.fatal:
        yield from check_first_python()
        yield check_package(version, package)
        yield check_forms(forms)
    yield from check_extras()


def main(version: str) -> int:
    """The file `places` beside this one names the folders of the package and of the forms."""
    here = Path(__file__).parent
    package, forms = ((here / line).resolve()
                      for line in (here / "places").read_text().splitlines())
    findings = list(examine(version, package, forms))
    for subject, state, cure, fatal in findings:
        print(f"{subject}: {'FAULT: ' if fatal else ''}{state}")
        if cure:
            print(f"    cure: {cure}")
    return int(any(finding.fatal for finding in findings))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
