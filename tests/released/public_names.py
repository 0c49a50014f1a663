# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists everything that users' programs and files rely on, one fact to a line."""

import hashlib
import inspect
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import yaml
from gnuradio import tanner

ROOT = Path(__file__).resolve().parents[2]
COMMAND = os.environ["TANNER_COMMAND"]


def output_of(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def c_names():
    for library in os.environ["TANNER_LIBRARIES"].split(":"):
        for line in output_of("nm", "-D", "--defined-only", library).splitlines():
            if not re.search(r" (_init|_fini|_edata|_end|__bss_start)$", line):
                yield f"symbol {line.split()[-1]}"


def declarations():
    for header in (ROOT / "include").rglob("*.h"):
        text = re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", header.read_text()).replace("\\\n", "")
        name = header.relative_to(ROOT / "include")
        for macro, value in re.findall(r"(?m)^#define (TANNER_\w+) +([\d(].*)", text):
            yield f"{name}: {macro} = {value.strip()}"
        text = re.sub(r"(?m)^#.*|\b(GR_)?TANNER(_BLOCKS?)?_API\b", "", text)
        for statement in re.split(r"[;{}]", text):
            statement = " ".join(statement.split()).replace("( ", "(")
            if statement and not re.match(r"(namespace|typedef (struct|enum)$|enum$)", statement):
                yield f"{name}: {statement}"


def signature(thing):
    """Only of what is written in Python: what inspect makes of the rest differs by version."""
    is_class = inspect.isclass(thing)
    makers = (thing.__init__, thing.__new__) if is_class else (thing,)
    for function in filter(inspect.isfunction, makers):
        parameters = list(inspect.signature(function).parameters.values())[is_class:]
        return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))
    return ""


def members(kind):
    """Those that our own classes define. What only a foreign base has differs by its version."""
    return {name for base in kind.__mro__ if base.__module__.startswith(tanner.__name__)
            for name in (*vars(base), *getattr(base, "__annotations__", ())) if name[0] != "_"}


def own_names(module):
    return getattr(module, "__all__", None) or [
        name for name, thing in vars(module).items()
        if name[0] != "_" and getattr(thing, "__module__", "") == module.__name__]


def python_names(module=tanner, prefix="tanner"):
    for name in own_names(module):
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            yield from python_names(thing, f"{prefix}.{name}")
            continue
        yield f"python {prefix}.{name}{signature(thing)}"
        for member in members(thing) if inspect.isclass(thing) else ():
            yield f"python {prefix}.{name}.{member}{signature(getattr(thing, member, None))}"


def options():
    for option in tanner.options().values():
        for user in option.applies_to:
            yield f"option {option.name} of {user}, by default '{option.default}'"
        for choice in option.choices:
            yield f"option {option.name}={choice}"


def flags():
    commands = [[name] for name in re.findall(r"(?m)^  (\w+) ", output_of(COMMAND, "--help"))]
    commands += [["design", task] for task in own_names(tanner.design)
                 if subprocess.run([COMMAND, "design", task, "--help"],
                                   capture_output=True).returncode == 0]
    commands += [["link", mode] for mode in ("tx", "rx", "loopback")]
    for words in commands:
        found = re.findall(r"(?m)^ {1,4}(-\w\b)?.{0,8}?(--[\w-]+)",
                           output_of(COMMAND, *words, "--help"))
        for flag in {flag for pair in found for flag in pair if flag}:
            yield f"tanner {' '.join(words)} {flag}"


def columns():
    table = output_of(COMMAND, "simulate", "ccsds-tc-128", "--ebn0=3", "--max-bits=1", "--csv")
    for column in table.splitlines()[0].split(","):
        yield f"simulate column {column}"
    table = output_of(COMMAND, "link", "loopback", "--packets=1", "--csv")
    for column in table.splitlines()[0].split(","):
        yield f"link column {column}"
    for line in output_of(COMMAND, "info", "cc-203-1/2").splitlines():
        yield f"info key {line.partition(':')[0]}"


def results():
    """Each task's usual keys, from a short run, and from the source those of rare cases too."""
    design, regular = tanner.design, {"lambda_": 3, "rho": 6, "method": "exit"}
    runs = [("threshold", design.threshold(**regular, chart=True)),
            ("threshold", design.threshold(**regular, channel="bsc")),
            ("threshold", design.threshold(**regular, ber_after=1, points=1)),
            ("distance", design.distance("ccsds-tc-128", effort=0.005, ebn0=5)),
            ("degrees", design.degrees(rate="1/2", max_degree=4, method="exit")),
            ("curve", design.curve(modulation="qpsk", esn0=3)),
            ("block", design.block(length=200, rate="1/2")),
            ("puncture", design.puncture("ccsds-tc-128", count=4, method="recovery")),
            ("puncture", design.puncture("ccsds-tc-128", count=4, method="recovery", measure=1)),
            ("convolutional", design.convolutional(periodic=9))]
    for task, result in runs:
        yield from (f"result {key} of {task}" for key in vars(result) if key[0] != "_")
    for source in (ROOT / "lib/design").rglob("*.c"):
        calls = re.findall(r"put_(?!file|warning)(\w+)\(\s*(?:\w+->)?design,([^;]*);",
                           source.read_text())
        for kind, arguments in calls:
            named = "".join(arguments.split(",")[:2 if kind == "level" else 1])
            yield from (f"result {key}" for key in re.findall(r'"(\w+)"', named))


def keys():
    for source in (ROOT / "lib/blocks").glob("*.[ch]*"):
        for key in re.findall(r'pmt::(?:intern|mp)\("(\w+)"\)', source.read_text()):
            yield f"key or port {key}"
    for source in (ROOT / "lib/blocks").glob("*/*.[ch]*"):
        named = re.findall(r'pmt::(?:intern|mp)\("(\w+)"\)', source.read_text())
        yield from (f"key or port {key}" for key in named)


def forms():
    for path in (ROOT / "grc").glob("*.block.yml"):
        form = yaml.safe_load(path.read_text())
        for parameter in form["parameters"]:
            name = f"grc {form['id']}.{parameter['id']}"
            yield name
            for choice in parameter.get("options", ()):
                yield f"{name}={choice}"


def codes():
    """The second hash also holds the message's places, what is sent, and the tail."""
    for name in tanner.codes():
        code = tanner.code(name)
        random = hashlib.shake_128(name.encode()).digest(code.k * (1 if code.k > 100 else 50))
        sent = tanner.encode(code, np.frombuffer(random, np.uint8) & 1)
        yield f"code {name} {code.fingerprint} {hashlib.sha256(sent.tobytes()).hexdigest()[:8]}"


def keywords():
    """What the ** of a block stands for, apart from the options of the table."""
    for name in own_names(tanner):
        known = vars(block).get("__signature__") if inspect.isclass(
            block := getattr(tanner, name)) else None
        for keyword in known.parameters.values() if known else ():
            if keyword.name not in signature(block) and keyword.name not in tanner.options():
                yield f"keyword {keyword.name} of tanner.{name}, by default {keyword.default!r}"


def files():
    for path in (ROOT / "examples").iterdir():
        if path.suffix in (".grc", ".qc", ".c"):
            yield f"example {path.name}"
    for library in os.environ["TANNER_LIBRARIES"].split(":"):
        yield f"library {Path(library).name.partition('.')[0]}"
    for name in re.findall(r"c[fsu]\d+|wav|sigmf", output_of(COMMAND, "receive", "--help")):
        yield f"iq format {name}"


def environment():
    for source in (*(ROOT / "lib").rglob("*.[ch]"), *(ROOT / "apps").rglob("*.cc")):
        text = source.read_text()
        yield from (f"variable {name}" for name in re.findall(r'getenv\("(TANNER_\w+)"', text))
        yield from (f"setting {name}" for name in re.findall(r'get_\w+\("tanner", "(\w+)"', text))


def everything():
    kinds = (c_names, declarations, python_names, options, flags, columns, results, keys, forms,
             codes)
    kinds += (keywords, files, environment)
    return [line for kind in kinds for line in sorted(set(kind()))]


if __name__ == "__main__":
    print("\n".join(everything()))
