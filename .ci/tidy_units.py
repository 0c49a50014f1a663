# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the compile commands for clang-tidy, and prints their files: tidy_units.py BUILD FOLDER.

Most of its time on a C++ file goes to the system's headers, so files with the same flags are joined
into one unit. The analyzer looks into the files of a unit whose name has "UnifiedSource" in it.
"""

import json
import re
import sys
from collections import defaultdict
from pathlib import Path

Entry = dict[str, str]


def is_wanted(entry: Entry) -> bool:
    """A template is read in plain C and for AVX2, and the AVX-512 header through one rule."""
    return not (re.search("cmake_pch|precompiled", entry["file"])
                or "VEC_ISA=sse41" in entry["command"]
                or "VEC_ISA=avx512" in entry["command"] and "offset_min_sum" not in entry["file"])


def flags_of(entry: Entry) -> str:
    """GCC's precompiled headers mean nothing to clang."""
    return re.sub(r" -include \S*cmake_pch\S*| -Winvalid-pch| -o \S+ -c \S+", "", entry["command"])


def unite(files: list[str]) -> str:
    """Each file of tests gets a namespace, since they are written as programs of their own."""
    texts = {file: Path(file).read_text() for file in files}
    tests = [file for file in files if "TEST(" in texts[file]]
    lines = [f'#include "{Path(file).parent / name}"' if (Path(file).parent / name).exists()
             else f"#include <{name}>"
             for file in tests for name in re.findall(r'(?m)^#include ["<](.*)[">]', texts[file])]
    for number, file in enumerate(files):
        line = f'#include "{file}" // NOLINT(bugprone-suspicious-include)'
        lines.append(f"namespace unit{number} {{\n{line}\n}}" if file in tests else line)
    return "\n".join(lines) + "\n"


def main(build: Path, folder: Path) -> None:
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    seen = set()
    for entry in filter(is_wanted, json.loads((build / "compile_commands.json").read_text())):
        file, flags = entry["file"], flags_of(entry)
        if file not in seen or "VEC_ISA" in flags:
            groups[flags, "" if file.endswith(".cc") else file].append(file)
        seen.add(file)
    folder.mkdir(parents=True, exist_ok=True)
    units = []
    # The longest go first.
    for number, ((flags, _), files) in enumerate(sorted(groups.items(), key=lambda x: -len(x[1]))):
        unit = Path(files[0])
        if len(files) > 1:
            unit = folder / f"UnifiedSource{number}.cc"
            unit.write_text(unite(files))
        units.append({"directory": str(build), "file": str(unit), "command": f"{flags} -c {unit}"})
    (folder / "compile_commands.json").write_text(json.dumps(units))
    print(*dict.fromkeys(entry["file"] for entry in units), sep="\n")


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
