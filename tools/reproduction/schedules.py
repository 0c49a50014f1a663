# SPDX-License-Identifier: GPL-3.0-or-later
"""The schedules of a frame, on the same messages and noise."""

from functools import partial

from .lab import Lab, Point, Section, Verdict
from .speed import best_of_turns

MACKAY = "204.33.484.alist"
SERIAL = ["shuffled", "wbf-layered", "rbp", "node-wise-rbp", "eds", "modified-eds"]
DYNAMIC = ["layered", "rbp", "node-wise-rbp", "eds", "modified-eds"]
# The code, Eb/N0, frames, further flags, and the schedules that must beat layered.
CASES: dict[str, tuple[str, float, int, list[str], list[str]]] = {
    "plain": (MACKAY, 3.5, 20000, [], ["node-wise-rbp", "eds"]),
    "punctured": (MACKAY, 4.0, 10000, ["--puncture", "111110"], ["node-wise-rbp", "eds"]),
    # EDS updates all six checks of an unsent bit at each pick, and loses here.
    "irregular": ("ccsds-ar4ja-1024-1/2", 2.5, 200, [], ["node-wise-rbp"]),
}
# The code, Eb/N0 for the speed and for the errors, and frames or blocks.
WIFI, STREAM = ("wifi-1944-1/2", 2.0, 1.3, 5000), ("cc-203-1/2", 1.3, 1.15, 15000)
LEAST_GAIN = {"shuffled": 30, "eds+stream": 10}


def run(lab: Lab, code: str, ebn0: float, frames: int, *flags: object) -> Point:
    """The first flag is the schedule. It runs as in its paper."""
    picks = "one" if flags[0] in SERIAL else "auto"
    return simulate(lab, code, ebn0, frames, *flags, "--precision", "float", "--picks", picks)


def simulate(lab: Lab, code: str, ebn0: float, frames: int, *flags: object) -> Point:
    code = str(lab.outside_file(code)) if code == MACKAY else code
    return lab.simulate(code, ebn0, "--max-bits", frames * int(lab.probe(code)["bits"]),
                        "--schedule", *flags)


def in_words(points: dict[str, Point]) -> str:
    return f"of {next(iter(points.values()))['frames']:.0f} frames" + "".join(
        f"\n  {name:26}{point['frame_errors']:6.0f} wrong, "
        f"{point['mean_iterations']:.2f} iterations"
        for name, point in points.items()
    )


def fixed(lab: Lab, _item: str) -> Verdict:
    names = ["flooding", "layered", "shuffled", "wbf-layered", "wbf-layered --sort once"]
    points = {name: run(lab, MACKAY, 3.5, 200000, *name.split(), "--iterations", 20)
              for name in names}
    flooding, layered, _, wbf, _ = (point["mean_iterations"] for point in points.values())
    no_worse = points["wbf-layered"]["frame_errors"] <= points["layered"]["frame_errors"]
    return layered <= 0.7 * flooding and wbf <= 0.93 * layered and no_worse, in_words(points)


def dynamic(lab: Lab, item: str) -> Verdict:
    code, ebn0, frames, flags, winners = CASES[item]
    points = {name: run(lab, code, ebn0, frames, name, *flags, "--iterations", 5)
              for name in DYNAMIC}
    return all(points[name]["fer"] < points["layered"]["fer"] for name in winners), in_words(points)


def speed(lab: Lab, code: str, ebn0: float, schedule: str, picks: str) -> float:
    table = lab.run("bench", code, "--ebn0", ebn0, "--early-stop", "--no-baselines", "--rule",
                    "sum-product", "--schedule", schedule, "--picks", picks)
    return next(float(line.split()[-5]) for line in table.splitlines()
                if line.startswith(("int8 ", "float ")))


def many_against_one(lab: Lab, item: str) -> Verdict:
    schedule, _, stream = item.partition("+")
    code, fast_db, ebn0, frames = STREAM if stream else WIFI
    forms = ("one", "many")
    slow, fast = best_of_turns(*(partial(speed, lab, code, fast_db, schedule, picks)
                                 for picks in forms))
    one, many = (simulate(lab, code, ebn0, frames, schedule, "--picks", picks) for picks in forms)
    passed = fast >= LEAST_GAIN.get(item, 4) * slow and many["fer_low"] <= one["fer_high"]
    return passed, (f"{slow:.2f} and {fast:.1f} Mb/s, {fast / slow:.1f} times; "
                    + in_words(dict(zip(forms, (one, many)))))


SECTIONS = [
    Section("picks", "Many picks at once are several times as fast as one, and correct as much.",
            [*SERIAL, "eds+stream"], many_against_one),
    Section("schedules", "Layered saves 30% of flooding's iterations, and wbf-layered 7% more.",
            ["3.5dB"], fixed),
    Section("dynamic", "Dynamic schedules beat layered at the work of 5 iterations.", list(CASES),
            dynamic),
]
