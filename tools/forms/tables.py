# SPDX-License-Identifier: GPL-3.0-or-later
"""The core's tables, and the conditions under which a form's decoder takes each option.

A condition is a Python expression in which {name} stands for the value of a field.
"""

from typing import NamedTuple

ALWAYS, NEVER = "True", "False"


def all_of(*terms: str) -> str:
    kept = [term for term in terms if term != ALWAYS]
    if len(kept) > 1:
        kept = [f"({term})" if " or " in term else term for term in kept]
    return NEVER if NEVER in terms else " and ".join(kept) or ALWAYS


def any_of(*terms: str) -> str:
    return ALWAYS if ALWAYS in terms else " or ".join(t for t in terms if t != NEVER) or NEVER


class Option(NamedTuple):
    type: str
    default: str
    least: str
    most: str
    help: str
    users: list[str]
    choices: list[str]


class Tables:
    """What print_tables.c printed, as it applies to one form.

    `user` is encoder, block_decoder or stream_decoder, or None for a form that has only a few
    options as fields. `fields` holds the names of those that the form has.
    """

    def __init__(self, printed: str, user: str | None) -> None:
        self.fields: set[str] = set()
        self.options: dict[str, Option] = {}
        self.properties: dict[str, dict[str, list[str]]] = {"rule": {}, "schedule": {}}
        self.owned: dict[str, dict[str, list[str]]] = {"rule": {}, "schedule": {}}
        for table, name, *row in (line.split("\t") for line in printed.splitlines()):
            if table == "option":
                kind, default, least, most, text, users, choices = row
                self.options[name] = Option(kind, default, least, most, text, users.split(),
                                            choices.split())
            else:
                self.properties[table][name], self.owned[table][name] = map(str.split, row)
        # Every other decoder may be given a convolutional code, or needs soft output.
        if user != "block_decoder":
            self.options["rule"].choices[:] = self.having("rule", "soft")
            self.options["schedule"].choices[:] = self.having("schedule", "streams")
            self.options["output"].choices.remove("word")

    def having(self, table: str, word: str) -> list[str]:
        """The rules or schedules on offer that have a property."""
        return [row for row in self.options[table].choices if word in self.properties[table][row]]

    def owning(self, table: str, option: str) -> list[str]:
        return [row for row, options in self.owned[table].items() if option in options]

    def among(self, name: str, values: list[str]) -> str:
        """The condition that a choice has one of the values. Without a field it has its default."""
        option = self.options[name]
        usual = option.default in values
        others = tuple(choice for choice in option.choices if (choice in values) != usual)
        if name not in self.fields or not others:
            return ALWAYS if usual else NEVER
        if len(others) == 1:
            return f"{{{name}}} {'!=' if usual else '=='} {others[0]!r}"
        return f"{{{name}}} {'not in' if usual else 'in'} {others}"

    def outside(self, name: str, values: list[str]) -> str:
        return self.among(name, [c for c in self.options[name].choices if c not in values])

    def takes(self, name: str, briefly: bool = False) -> str:
        """The condition under which the decoder uses an option. Otherwise it refuses it.

        The brief one is for a user to read, and leaves out the rules with one-bit messages.
        """
        soft = ALWAYS if briefly else self.among("rule", self.having("rule", "soft"))
        rules, schedules = self.owning("rule", name), self.owning("schedule", name)
        owned = any_of(self.among("rule", rules), all_of(soft, self.among("schedule", schedules)))
        more_than_two_levels = any_of(
            self.outside("rule", self.owning("rule", "levels")),
            all_of(self.outside("levels", ["2"]), self.outside("input", ["bits"])))
        sees_magnitudes = self.outside("rule", self.having("rule", "signs_only"))
        needs = {
            "schedule": soft,
            "precision": soft,
            "osd": soft,
            "early_stop": self.outside("rule", self.having("rule", "needs_early_stop")),
            "scale": ALWAYS if briefly else all_of(sees_magnitudes, more_than_two_levels),
            "clamp": sees_magnitudes,
            "zeta": self.among("levels", ["3", "4"]),
            "span": self.outside("output", ["bits", "word"]),
            **dict.fromkeys(("perturb_tries", "perturb_noise", "perturb_seed"), "{perturb}"),
        }
        return all_of(owned if rules or schedules else ALWAYS, needs.get(name, ALWAYS))

    def faults(self, name: str) -> dict[str, str]:
        """The message and the condition of each value of an option that the decoder refuses."""
        option = self.options[name]
        faults = {
            "scale": {"bits have no gain to measure":
                      all_of(self.among("input", ["bits"]), "{scale} == 'auto'",
                             self.outside("rule", self.owning("rule", "levels")
                                          + self.having("rule", "signs_only")))},
            "known_bits": {"only float input can mark known bits":
                           all_of(self.outside("input", ["float"]), "{known_bits}")},
            "output": {"this rule gives no soft output":
                       all_of(self.among("rule", self.having("rule", "hard")),
                              self.outside("output", ["bits", "word"]))},
            "precision": {"a single pick works in float, so set Precision to auto":
                          all_of(self.takes("picks"), self.outside("picks", ["auto", "many"]),
                                 "{precision} == 'int8'")},
            "picks": {"only EDS takes a bit's checks in turn, so set Picks to one":
                      all_of(self.outside("schedule", self.having("schedule", "variables")),
                             "{picks} == 'one-in-turn'")},
        }.get(name, {})
        if option.least != option.most:
            faults[f"{name} must be from {option.least} to {option.most}"] = (
                f"type({{{name}}}) in (int, float) and "
                f"not {option.least} <= {{{name}}} <= {option.most}")
        return {words: all_of(self.takes(name, briefly=True), fault)
                for words, fault in faults.items() if fault != NEVER}

    def help(self, name: str) -> str:
        """The sentences about an option that follow from its range, or from the rows on offer."""
        option = self.options[name]
        if option.least != option.most:
            return f"Its range is {option.least} to {option.most}."
        groups = {"rule": {"hard": "These rules pass one-bit messages",
                           "signs_only": "These use only the signs of the input"},
                  "schedule": {"serial": "These schedules are serial, and slower",
                               "dynamic": "These are dynamic, and update first what would change "
                                          "most"}}
        return " ".join(f"{words}: {', '.join(rows)}." for word, words in
                        groups.get(name, {}).items() if (rows := self.having(name, word)))
