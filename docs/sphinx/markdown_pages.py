# SPDX-License-Identifier: GPL-3.0-or-later
"""Copies the Markdown pages, and makes their links to the repository's files work in HTML.

README.md is the front page, and the tables of its section "Manual" give the table of contents.
"""

import os
import re
import shutil
from pathlib import Path

from markup import ROOT, Manual, directive, heading, inline

PARTS = ("Guides", "Reference", "Development")
FRONT, CHANGES = "README.md", "CHANGELOG.md"
# Code is matched too, so that what looks like a link in it is passed over.
LINK = re.compile(r"(?ms)^```.*?^```|`[^`\n]*`|\]\((?P<path>[^)#:\s]+)(?P<anchor>#[^)]*)?\)")
PICTURES = (".png", ".svg", ".jpg")
LANGUAGES = {".c": "c", ".h": "cpp", ".cc": "cpp", ".py": "python", ".grc": "yaml", ".yml": "yaml"}


def copy(manual: Manual, source: str, name: str) -> None:
    (manual.folder / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / source, manual.folder / name)


def write_page(manual: Manual, source: str, name: str, head: str = "", foot: str = "") -> None:
    def relink(found: re.Match[str]) -> str:
        if not found["path"]:
            return found[0]
        path = os.path.normpath(Path(source).parent / found["path"])
        if path.startswith("..") or not (ROOT / path).exists():
            manual.faults.append(f"{source}: the link to {found['path']} leads to no file of the "
                                 "repository")
            return found[0]
        target = target_of(manual, path)
        # Only a Markdown page has the anchors that GitHub gives it.
        anchor = found["anchor"] if found["anchor"] and target.endswith(".md") else ""
        return f"]({os.path.relpath(target, Path(name).parent)}{anchor})"

    manual.pages[source] = name
    manual.write(name, head, LINK.sub(relink, (ROOT / source).read_text("utf-8")), foot)


def target_of(manual: Manual, path: str) -> str:
    """Where a link to a file or folder of the repository leads. It makes the page if need be."""
    if path.endswith(PICTURES):
        copy(manual, path, path)
        return path
    if path in manual.pages:
        return manual.pages[path]
    if path.endswith(".md"):
        write_page(manual, path, f"files/{path}", head="---\norphan: true\n---")
        return manual.pages[path]

    def download(file: str, label: str) -> str:
        # In a folder that Sphinx does not search for pages.
        copy(manual, file, f"downloads/{file}")
        return f":download:`{label} </downloads/{file}>`"

    if (ROOT / path).is_dir():
        body = [f"- {download(f'{path}/{file.name}', file.name)}" if file.is_file()
                else f"- {inline(file.name)}/"
                for file in sorted((ROOT / path).iterdir()) if file.name[0] not in "._"]
    else:
        body = [download(path, "Download this file")]
        if b"\0" not in (ROOT / path).read_bytes():
            body.append(directive(f"literalinclude:: /downloads/{path}", options=[
                f"language: {LANGUAGES.get(Path(path).suffix, 'none')}"]))
    manual.write(f"files/{path.replace('.', '-')}.rst", ":orphan:", heading(path), *body,
                 source=path)
    return manual.pages[path]


def table_of_contents(manual: Manual, generated: list[str]) -> str:
    """A generated page that the README does not list comes at the end of the reference."""
    readme = (ROOT / FRONT).read_text("utf-8").partition("\n## Manual\n")[2]
    parts: dict[str, list[str]] = {}
    for part in PARTS:
        section = re.split(r"(?m)^#", readme.partition(f"\n### {part}\n")[2])[0]
        rows = "\n".join(re.findall(r"(?m)^\|.*", section))
        paths = [os.path.normpath(found["path"]) for found in LINK.finditer(rows) if found["path"]]
        parts[part] = [manual.pages[path] for path in paths if path in manual.pages]
    parts["Reference"] += generated
    parts["Development"].append(CHANGES)

    text, waiting = "", {*generated, CHANGES, *(page for page in manual.pages.values()
                                                if page.startswith("docs/"))}
    for part, pages in parts.items():
        listed = [page for page in dict.fromkeys(pages) if page in waiting]
        waiting -= set(listed)
        text += "\n".join(["```{toctree}", ":hidden:", f":caption: {part}", *listed, "```\n\n"])
    return text


def write(manual: Manual, generated: list[str]) -> None:
    pages = [CHANGES, *(str(path.relative_to(ROOT)) for path in ROOT.glob("docs/**/*.md"))]
    manual.pages |= {FRONT: "index.md", **{page: page for page in pages}}
    write_page(manual, FRONT, "index.md", foot=table_of_contents(manual, generated))
    for page in pages:
        write_page(manual, page, page)
