# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference of the C and C++ interfaces, which Doxygen and Breathe take from include/."""

import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from markup import ROOT, Manual, contents, directive, heading, inline, slug

C_TOPICS = {
    "Codes, encoders and decoders": "tanner base code decode pattern kernels",
    "Links": "modem packet iterative",
    "Standards": "matching bch ccsds",
    "Radio": "radio standards survey",
    "Simulation and design": "simulate design",
}
CPP_TOPICS = {
    "What the blocks share": "code constellation options tunable status",
    "The modem": "transmitter receiver",
    "Encoders and decoders": "encoder decoder block_decoder stream_decoder puncturer depuncturer "
                             "syndrome error_rate fec_encoder fec_decoder",
    "Packets": "packets",
    "Mapping and framing": "mapper demapper interleaver deinterleaver framer deframer",
    "Standards": "dvbs2_receiver ccsds_receiver ccsds bch matching",
    "Iterative receivers": "iterative_receiver multiuser",
}
C_FOLDER, CPP_FOLDER = "include/tanner", "include/gnuradio/tanner"
Element = ElementTree.Element


@dataclass
class Header:
    comment: list[str] = field(default_factory=list)
    declarations: list[Element] = field(default_factory=list)


def name_of(element: Element) -> str:
    return element.findtext("name") or element.findtext("compoundname") or ""


def line_of(element: Element) -> tuple[str, int]:
    (where,) = element.findall("location")
    return where.attrib["file"], int(where.get("line", 0))


def comment_of(element: Element) -> list[str]:
    """The paragraphs of a declaration's comment."""
    return [" ".join("".join(paragraph.itertext()).split())
            for paragraph in element.findall("detaileddescription/para")]


def share_comments(section: Element) -> list[Element]:
    """Returns the members of a section, less those that share the comment of a later one.

    Doxygen gives the comment on `int a, b;` to the first field. It is moved to the last, so that
    the page shows the fields together above it.
    """
    members = section.findall("memberdef")
    for member, following in zip(list(members), members[1:]):
        if line_of(member) == line_of(following) and member.get("kind") == "variable":
            following[:] = [part for part in following if part.tag != "detaileddescription"]
            following.extend(comments := member.findall("detaileddescription"))
            member.remove(comments[0])
            ElementTree.SubElement(member, "detaileddescription")
            members.remove(member)
    return members


def read_headers(manual: Manual) -> dict[str, Header]:
    """Runs Doxygen, and requires a comment on all that is public."""
    folder = manual.folder.parent / "xml"
    subprocess.run(["doxygen", Path(__file__).with_name("Doxyfile")], cwd=ROOT, check=True,
                   env={**os.environ, "TANNER_XML": str(folder)})
    headers: dict[str, Header] = defaultdict(Header)
    for path in sorted(folder.glob("*.xml")):
        tree = ElementTree.parse(path)
        for compound in tree.iter("compounddef"):
            members = [member for section in compound.iter("sectiondef")
                       for member in share_comments(section) if member.get("prot") == "public"]
            if compound.get("kind") == "file":
                headers[line_of(compound)[0]].comment = comment_of(compound)
                # The first paragraph becomes the title of the page.
                for description in compound.findall("detaileddescription"):
                    del description[:1]
            is_type = compound.get("kind") in ("class", "struct")
            for each in [compound] if is_type else members:
                headers[line_of(each)[0]].declarations.append(each)
            for each in [compound] * is_type + members:
                for part in (each, *each.findall("enumvalue")):
                    if name_of(part) != "sptr":
                        manual.require("".join(comment_of(part)),
                                       "{}:{}: {}".format(*line_of(each), name_of(part)))
        tree.write(path, "utf-8")
    return dict(headers)


def declarations_of(header: Header, scope: str = "") -> Iterator[str]:
    """In the order of the header, which keeps each type beside its functions."""
    for each in sorted(header.declarations, key=line_of):
        kind, name = each.get("kind"), name_of(each)
        if kind in ("class", "struct"):
            yield directive(f"doxygen{kind}:: {name}", options=["members:", "undoc-members:"])
        else:
            # In C++ the arguments tell overloaded functions apart.
            arguments = each.findtext("argsstring") if scope and kind == "function" else ""
            yield directive(f"doxygen{kind}:: {scope}{name}{arguments}")


def write_c(manual: Manual, headers: dict[str, Header]) -> str:
    """Each header has a page, whose title is the first paragraph of its comment."""
    index = [heading("C reference"), inline(
        "These pages come from the comments in the public headers. `base.h` states the conventions "
        "that hold for all of them.")]
    for topic, names in C_TOPICS.items():
        for name in names.split():
            header = headers.pop(path := f"{C_FOLDER}/{name}.h")
            title = manual.require("".join(header.comment[:1]), path)
            manual.write(f"api/c/{name}.rst", heading(f"{title.rstrip('.')} (`{name}.h`)"),
                         directive("code-block:: c", f"#include <tanner/{name}.h>"),
                         directive(f"doxygenfile:: {path}",
                                   options=["sections: detaileddescription"]),
                         *declarations_of(header), source=path)
        index += [heading(topic, 1), contents(names.split())]
    manual.write("api/c/index.rst", *index, source=C_FOLDER)
    return manual.pages[C_FOLDER]


def write_cpp(manual: Manual, headers: dict[str, Header]) -> str:
    """The headers are short, so each topic has a page."""
    for topic, names in CPP_TOPICS.items():
        page, parts = f"api/cpp/{slug(topic)}.rst", [heading(f"{topic} (C++)")]
        for name in names.split():
            header = headers.pop(path := f"{CPP_FOLDER}/{name}.h")
            manual.pages[path] = page
            parts += [heading(f"`{name}.h`", 1), *map(inline, header.comment),
                      *declarations_of(header, "gr::tanner::")]
        manual.write(page, *parts)
    manual.write("api/cpp/index.rst", heading("C++ reference"), inline(
        "The blocks are in the namespace `gr::tanner`, and their headers in `<gnuradio/tanner/>`. "
        "The static function `make()` of each class returns the block as an `sptr`, which is a "
        "`std::shared_ptr`. It throws `std::invalid_argument` if an argument is refused."),
        contents(map(slug, CPP_TOPICS)), source=CPP_FOLDER)
    return manual.pages[CPP_FOLDER]


def write(manual: Manual) -> list[str]:
    headers = read_headers(manual)
    pages = [write_c(manual, headers), write_cpp(manual, headers)]
    manual.faults += [f"{path} is on no page; give it a topic in {__file__}" for path in headers]
    return pages
