# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the GRC forms that have options of the core: generate.py PRINT_TABLES_PROGRAM

`cmake --build build --target forms` runs this. grc/sources/README.md describes the sources.
"""

import itertools
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import yaml
from tables import ALWAYS, Option, Tables

GRC = Path(__file__).resolve().parents[2] / "grc"
FIELDS = GRC / "sources/fields.yml"
HEADER = """\
# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/{} and the core's tables.
# Edit those, and run: cmake --build build --target forms
"""
GRC_KEYS = ("id", "label", "category", "dtype", "default", "options", "option_labels",
            "option_attributes")
CPP = "<%! from gnuradio.tanner import _cpp as cpp %>"
STATUS = "status"
Entry = dict[str, Any]


def typed(option: Option) -> Entry:
    """The type, default and choices of an option's field."""
    if option.type == "choice":
        return {"dtype": "enum", "default": option.default, "options": option.choices}
    if option.type == "switch":
        return {"dtype": "bool", "default": str(option.default == "on"),
                "options": ["True", "False"], "option_labels": ["on", "off"]}
    if option.type == "text":
        return {"dtype": "string", "default": option.default}
    labels = list(dict.fromkeys([option.default, *option.choices]))
    values = [f'"{label}"' if label.isalpha() else label for label in labels]
    if values == labels and option.type != "numbers":
        return {"dtype": "int" if option.type == "integer" else "real", "default": option.default}
    return {"dtype": "raw", "default": values[0], "options": values, "option_labels": labels}


def code_of(field: Entry) -> str:
    """A field's value in the flowgraph's Python. GRC quotes strings, but not enums."""
    code = f"${{{field['id']}}}"
    return f"'{code}'" if field["dtype"] == "enum" else code


class Form:
    def __init__(self, source: Entry, shared: Entry, printed: str) -> None:
        self.source, self.shared = source, shared
        self.tables = Tables(printed, source.get("options_of"))
        entries = [{"id": entry} if isinstance(entry, str) else entry
                   for item in source["parameters"] + source.get("more_parameters", [])
                   for entry in (self.all_options() if item == "..." else [item])]
        self.tables.fields = {entry["id"] for entry in entries} & set(self.tables.options)
        self.fields = {entry["id"]: self.complete(entry) for entry in entries}

    def all_options(self) -> list[str]:
        """Those that fields.yml names come in its order, and the others in the table's."""
        options = self.tables.options
        return [name for name in {**self.shared, **options}
                if name in options and self.source["options_of"] in options[name].users
                and name not in self.source.get("without", ())]

    def complete(self, entry: Entry) -> Entry:
        name = entry["id"]
        field: Entry = {"label": name.replace("_", " ").title(), "hide": "none", "when": ALWAYS}
        if option := self.tables.options.get(name):
            field |= typed(option)
            field |= {"help": option.help, "hide": "if-default", "when": self.tables.takes(name)}
            if name not in self.shared:
                field["category"] = "Tuning"
        field |= self.shared.get(name, {}) | entry | self.source.get("changes", {}).get(name, {})
        if "dtype" not in field:
            raise ValueError(f"{self.source['label']}: the field {name} has no dtype; give it one, "
                             f"or name an option of the core or a field of {FIELDS.name}")
        if "ports" in field:
            field["option_attributes"] = {"port": [field["ports"][c] for c in field["options"]]}
        return field

    def in_form(self, condition: str) -> str:
        return condition.format_map({name: name for name in self.fields})

    def parameter(self, field: Entry) -> Entry:
        hide = repr(field["hide"])
        if field["hide"] == "if-default":
            default = field["default"]
            bare = field["dtype"] in ("enum", "string", "file_open") and default[:1] != '"'
            hide = f"'part' if {field['id']} == {repr(default) if bare else default} else 'none'"
        if field["when"] != ALWAYS:
            hide = f"({hide}) if {self.in_form(field['when'])} else 'all'"
        hide = f"${{ {hide} }}" if " if " in hide else field["hide"]
        shown = field | {"label": field.get("shown_label", field["label"])}
        return {key: shown[key] for key in GRC_KEYS if key in shown} | {"hide": hide}

    def asserts(self) -> list[str]:
        """GRC quotes a failed assertion to the user, so each begins with its message."""
        return [*self.source.get("asserts", ()),
                *(f"${{ {words!r} and not ({self.in_form(fault)}) }}"
                  for name in self.fields if name in self.tables.fields
                  for words, fault in self.tables.faults(name).items())]

    def make(self, template: str) -> str:
        """Puts in place of "..." a keyword for each field that the form passes in no other way."""
        named = re.findall(r"\w+", template + self.source.get("value", ""))
        fields = sorted((field for name, field in self.fields.items() if name not in named),
                        key=lambda field: (field["when"] == ALWAYS, field["when"]))
        lines = []
        for when, group in itertools.groupby(fields, lambda field: str(field["when"])):
            text = " ".join(f"{field['id']}={code_of(field)}," for field in group)
            keywords = ["    " + line for line in textwrap.wrap(text, 88)]
            test = when.format_map({name: name + "()" for name in self.fields})
            lines += keywords if when == ALWAYS else [f"% if {test}:", *keywords, "% endif"]
        return template.replace(" ...", "\n" + "\n".join(lines).rstrip(","))

    def cpp_options(self, names: list[str], fixed: str = "") -> str:
        """The Mako expression that writes these fields as an option_map."""
        evaluated = {name: name + "()" for name in self.fields}
        keywords = [f"lambda: others() | ({fixed})" if fixed else "others"]
        keywords *= "others" in self.fields
        for name in names:
            when = self.fields[name]["when"]
            test = "" if when == ALWAYS else f" if {when.format_map(evaluated)} else None"
            keywords.append(f"{name}={name}{test}")
        return f"${{cpp.options({', '.join(keywords)})}}"

    def cpp_templates(self, key: str, callbacks: list[str]) -> Entry:
        """From the header and the arguments of make() that the source has under `cpp`."""
        cpp, block = self.source["cpp"], "gr::tanner::" + key.removeprefix("tanner_")
        given = f"{cpp['make']});{cpp.get('then', '')}"
        rest = [name for name in self.fields
                if name not in ("others", *cpp.get("without", ()), *re.findall(r"\w+", given))]
        tuned = [name for name in rest if f"'{name}'" in "".join(callbacks)]
        calls = [*([f"set_options({self.cpp_options(tuned)})"] if tuned else []),
                 *cpp.get("callbacks", ())]
        return {"includes": [f"#include <gnuradio/tanner/{cpp['header']}.h>", "#include <cmath>"],
                "declarations": f"{block}::sptr ${{id}};",
                "make": f"{CPP}this->${{id}} = {block}::make("
                        + given.replace("...", self.cpp_options(rest, cpp.get("fixed", ""))),
                "callbacks": [CPP + call for call in calls],
                "packages": ["tanner REQUIRED COMPONENTS blocks"], "link": ["tanner::blocks"]}

    def callbacks(self) -> list[str]:
        """The names are quoted, because GRC puts "self." before any word that names a variable.

        What depends on the rule or the schedule changes in one call with them, since the decoder
        refuses an option that the new rule or schedule does not use.
        """
        values = {name: code_of(field) for name, field in self.fields.items()}
        together, alone = [], []
        for name, field in self.fields.items():
            when = field["when"]
            joint = name in ("rule", "schedule") or "{rule}" in when or "{schedule}" in when
            pair = f"'{name}': {values[name]}"
            if when != ALWAYS:
                pair += f" if {when.format_map(values)} else None"
            if joint and field.get("live", True):
                together.append(pair)
            elif field.get("live"):
                alone.append(pair)
        calls = [f"set_options(**{{{pairs}}})" for pairs in (", ".join(together), *alone) if pairs]
        return [*calls, *self.source.get("callbacks", ())]

    def documentation(self, callbacks: list[str]) -> str:
        paragraphs = list(self.source["documentation"])
        if any('"auto"' in field.get("options", ()) for field in self.fields.values()):
            paragraphs.append('In a field that takes a number, type a word such as "auto" with its '
                              "quotes.")
        for name, field in self.fields.items():
            if "help" in field:
                from_tables = self.tables.help(name) if name in self.tables.fields else ""
                sentences = filter(None, (field["help"], from_tables, field.get("note")))
                paragraphs.append(f"{field['label']}: {' '.join(sentences)}")
        live = [field["label"] for field in self.fields.values()
                if field["dtype"] != "enum" and code_of(field) in "".join(callbacks)]
        if live:
            listed = " or ".join(filter(None, (", ".join(live[:-1]), live[-1])))
            paragraphs.append(f"A variable in {listed} takes effect while running.")
        if live and any(port.get("id") == "control" for port in self.source["inputs"]):
            paragraphs[-1] += (" The port control also changes options, and takes a dictionary or "
                               "one (name . value) pair.")
        if any(port == STATUS for port in self.source.get("outputs", ())):
            paragraphs.append(self.shared["status"]["help"])
        return "\n\n".join(paragraphs)

    def content(self, key: str) -> Entry:
        source = self.source
        maker = "make" if "make" in source else "var_make"
        templates: Entry = {"imports": "from gnuradio import tanner",
                            maker: self.make(source[maker])}
        if callbacks := self.callbacks() if maker == "make" else []:
            templates["callbacks"] = callbacks
        content = {"id": key, "label": source["label"],
                   "category": "[Tanner]/" + source["category"],
                   "flags": source.get("flags", ["python", "cpp"] if "cpp" in source else None),
                   "parameters": [self.parameter(field) for field in self.fields.values()],
                   "inputs": source.get("inputs"),
                   "outputs": [{"domain": "message", "id": port, "optional": True}
                               if port == STATUS else port for port in source.get("outputs", ())],
                   "value": source.get("value"),
                   "asserts": self.asserts(), "templates": templates,
                   "cpp_templates": "cpp" in source and self.cpp_templates(key, callbacks),
                   "documentation": self.documentation(callbacks), "file_format": 1}
        return {part: value for part, value in content.items() if value}


class Dumper(yaml.SafeDumper):  # type: ignore[misc]
    """Folds paragraphs and callbacks, keeps the lines of templates, and puts choices in a row."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> Any:
        folded = "\n\n" in value or value.startswith(("set_options", CPP))
        return super().represent_scalar(tag, value, ">" if folded else "|" if "\n" in value else "")

    def represent_sequence(self, tag: str, sequence: Any, flow_style: bool | None = None) -> Any:
        in_row = all(isinstance(item, str) and "$" not in item for item in sequence)
        return super().represent_sequence(tag, sequence, in_row)


def generate(printed: str) -> dict[Path, str]:
    """The path and the text of each form, given what print_tables.c printed."""
    shared, forms = yaml.safe_load(FIELDS.read_text("utf-8")), {}
    for path in sorted(set(FIELDS.parent.glob("*.yml")) - {FIELDS}):
        for key, source in yaml.safe_load(path.read_text("utf-8")).items():
            text = yaml.dump(Form(source, shared, printed).content(key), Dumper=Dumper, width=88,
                             sort_keys=False, allow_unicode=True)
            forms[GRC / f"{key}.block.yml"] = HEADER.format(path.name) + text
    return forms


if __name__ == "__main__":
    for form, written in generate(subprocess.check_output(sys.argv[1:], text=True)).items():
        form.write_text(written, "utf-8")
