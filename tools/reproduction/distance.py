# SPDX-License-Identifier: GPL-3.0-or-later
"""Low-weight codewords, and estimates of the floor beside simulations."""

from .lab import Lab, Section, Verdict


def facts(lab: Lab, *words: object) -> dict[str, str]:
    lines = lab.run("distance", "--quiet", *words).splitlines()
    return {key: value for key, _, value in (line.partition(": ") for line in lines)}


def lowest(lab: Lab, item: str) -> Verdict:
    code, known = item.split("=")
    found = facts(lab, code, "--no-floor")
    return found["lowest_weight"] == known, found["codewords"]


def floor(lab: Lab, item: str) -> Verdict:
    code, ebn0 = item.split("@")
    found = facts(lab, code, "--ebn0", ebn0)
    rate = "fer" if "floor_fer" in found else "ber"
    point = lab.simulate(code, float(ebn0), "--frame-errors", 50)
    estimate = float(found["floor_" + rate])
    return (1 / 3 < estimate / point[rate] < 3,
            f"{rate} {estimate:.1e} (spread {found['floor_spread']}), simulated {point[rate]:.1e}")


SECTIONS = [
    Section("distance", "The search finds the lowest weights that are known.",
            ["ccsds-tc-128=14", "wifi-648-1/2=15", "wifi-1944-1/2=27", "cc-203-1/2=24"], lowest),
    Section("floor", "The estimate of the floor is within a factor of 3 of a simulated one.",
            ["ccsds-tc-128@5.25", "wifi-648-1/2@3.25", "wifi-1944-5/6@4.25", "cc-203-1/2@2",
             "cc-periodic-1025@2.5"], floor),
]
