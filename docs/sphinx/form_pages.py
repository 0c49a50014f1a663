# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference of the GRC blocks, from grc/*.block.yml.

In a form's documentation, the paragraph "Label: text" describes the field with that label. Fields
that share a paragraph are listed with commas. The other paragraphs describe the block.
"""

import re
from typing import Any

import yaml
from markup import ROOT, Manual, contents, heading, inline, literal, slug, table

Entry = dict[str, Any]


def label_of(field: Entry) -> str:
    """Where the label is an expression, its first string is the usual one."""
    found = re.match(r"\$\{ '(.*?)'", field["label"])
    return str(found[1] if found else field["label"])


def without_unit(label: str) -> str:
    return label.partition(" (")[0]


def describe_port(port: Entry, fields: dict[str, Entry]) -> list[str]:
    if port["domain"] == "message":
        kind = "messages"
    elif chosen := re.fullmatch(r"\$\{ (\w+)\.port \}", port["dtype"]):
        field = fields[chosen[1]]
        kind = (f"stream of {' or '.join(dict.fromkeys(field['option_attributes']['port']))}, "
                f"depending on {label_of(field)}")
    else:
        kind = f"stream of {port['dtype']}"
    for key, words in (("vlen", "in vectors of length"), ("multiplicity", "repeated for each of")):
        if key in port:
            kind += f", {words} `{str(port[key]).strip('${ }')}`"
    return [inline(kind), "yes" if port.get("optional") else "no"]


def ports(form: Entry) -> str:
    fields = {field["id"]: field for field in form["parameters"]}
    rows = [[side.title(), literal(port.get("label") or port.get("id") or unnamed),
             *describe_port(port, fields)]
            for side, unnamed in (("input", "in"), ("output", "out"))
            for port in form.get(side + "s", ())]
    if not rows:
        return ""
    return f"{heading('Ports', 1)}\n\n{table([['Side', 'Name', 'Carries', 'Optional'], *rows])}"


def describe_field(field: Entry, text: str) -> list[str]:
    """The row of a field. A choice is shown by the words of its drop-down."""
    values = [str(value) for value in field.get("options", ())]
    shown = dict(zip(values, map(str, field.get("option_labels", values))))
    default = str(field.get("default", values[0] if values else ""))
    description = inline(text[:1].upper() + text[1:] if text.split()[0].isalpha() else text)
    if len(shown) > 1 and set(shown.values()) != {"on", "off"}:
        description += f"\n\nChoices: {', '.join(map(literal, shown.values()))}."
    return [f"**{inline(label_of(field))}**\n\n{literal(field['id'])}",
            literal(shown.get(default, default)) if default else "empty", description]


def page_of(manual: Manual, form: Entry, source: str) -> list[str]:
    fields = [field for field in form["parameters"] if field.get("hide") != "all"]
    labels = {without_unit(label_of(field)) for field in fields}
    about = []
    texts: dict[str, str] = {}
    for paragraph in re.findall(".+", form.get("documentation", "")):
        head, _, text = paragraph.partition(": ")
        if text and (named := set(map(without_unit, head.split(", ")))) <= labels:
            texts |= dict.fromkeys(named, text)
        else:
            about.append(inline(paragraph))
    manual.require("".join(about), source)

    tabs: dict[str, list[list[str]]] = {"General": []}
    for field in fields:
        text = manual.require(texts.get(without_unit(label_of(field))),
                              f"{source}: the field {label_of(field)}")
        tabs.setdefault(field.get("category", "General"), []).append(
            describe_field(field, text or "?"))

    made = re.search(r"\btanner\.\w+", str(form["templates"].get("make")
                                           or form["templates"].get("var_make")))
    names = f"Its ID is `{form['id']}`" + (f", and in Python it is {made[0]}." if made else ".")
    parts = [heading(form["label"]), *about, inline(names), ports(form)]
    for tab, rows in tabs.items():
        parts += [heading("Parameters" if tab == "General" else f"Parameters on the tab {tab}", 1),
                  table([["Parameter", "Default", "Description"], *rows], "widths: 20 18 62",
                        "class: fields")]
    return parts


def write(manual: Manual) -> str:
    categories: dict[str, dict[str, str]] = {}
    for path in ROOT.glob("grc/*.block.yml"):
        form, source = yaml.safe_load(path.read_text("utf-8")), f"grc/{path.name}"
        name = slug(form["label"])
        manual.write(f"api/grc/{name}.rst", *page_of(manual, form, source), source=source)
        categories.setdefault(form["category"].partition("/")[2], {})[form["label"]] = name
    index = [heading("GRC blocks"), inline(
        "GNU Radio Companion lists these blocks under `[Tanner]`, in the same categories as here. "
        "The Documentation tab of a block's dialog has the same text as its page.")]
    for category, pages in sorted(categories.items()):
        index += [heading(category.lstrip("0123456789 "), 1),
                  contents(pages[label] for label in sorted(pages))]
    manual.write("api/grc/index.rst", *index, source="grc")
    return manual.pages["grc"]
