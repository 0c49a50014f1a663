# SPDX-License-Identifier: GPL-3.0-or-later
"""The reference of gnuradio.tanner, from its docstrings and its real signatures.

Docstrings are plain text, so that help() reads well. In a paragraph of lines such as "name: text"
each describes an argument, and an indented paragraph is an example.
"""

import ast
import inspect
import itertools
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from command_pages import values_of
from gnuradio import tanner
from markup import Manual, contents, directive, heading, inline, slug

# The modules whose public names are on each page.
TOPICS = {
    "Codes and options": "_code _pattern _options _examples tanner",
    "Encoding and decoding arrays": "_arrays",
    "Encoder and decoder blocks": "_blocks _status _error_rate _fec",
    "The modem and radios": "_radio _device_blocks _monitor",
    "Packets and HARQ": "_packets",
    "Mapping and framing": "_mapping _framing _psk",
    "Rate matching, BCH and CCSDS": "_matching _bch _ccsds",
    "Iterative receivers": "_iterative",
    "Simulation": "_simulate _plot",
    "Design": "design",
}
ARGUMENTS = re.compile(r"(?m)^(\w+): (.*(?:\n +.*)*)")
# What the annotations call a type, and what the reader is shown.
TYPES = {r"(_code\.)?\bSource\b": "tanner.code | str", r"(_code\.)?\bPath\b": "str | os.PathLike",
         r"\b_code\.": "tanner.", r"\bnp\.recarray\[.*\]": "np.recarray",
         r"\bFloats\b": "NDArray[np.float32]", r"\bData\b": "bytes", r"\bValue\b": "Any",
         r"\b(Channel|Progress)\b": "Callable", r"ForwardRef\('(.*)'\)": r"\1"}


def readable(annotation: object) -> str:
    text = getattr(annotation, "__name__", str(annotation))
    for pattern, words in TYPES.items():
        text = re.sub(pattern, words, text)
    return text


def signature_of(thing: Any) -> inspect.Signature:
    if inspect.isclass(thing) and "__signature__" not in vars(thing):
        makers = filter(inspect.isfunction, (thing.__init__, thing.__new__))
        return inspect.signature(maker) if (maker := next(makers, None)) else inspect.Signature()
    return inspect.signature(thing)


def describe(text: str, types: dict[str, str]) -> list[str]:
    """The paragraphs of a docstring, with all its arguments in one list at the end."""
    parts, fields = [], []
    for paragraph in text.split("\n\n"):
        if paragraph.startswith(" "):
            parts.append(directive("code-block:: python", textwrap.dedent(paragraph)))
        elif ARGUMENTS.match(paragraph):
            for name, words in ARGUMENTS.findall(paragraph):
                fields.append(f":param {inline(name)}: {inline(words)}")
                fields += [f":type {inline(name)}: {types[name]}"] if name in types else []
            parts.append(inline(ARGUMENTS.sub("", paragraph)))
        else:
            parts.append(inline(paragraph))
    return [*parts, "\n".join(fields)]


def declare(kind: str, name: str, thing: Any, text: str, *members: str) -> str:
    """The types go beside the arguments' descriptions, which keeps a long signature readable."""
    if inspect.isbuiltin(getattr(thing, "__func__", thing)) or "method" in type(thing).__name__:
        # pybind11 puts the signature in the first line.
        line = (thing.__doc__ or "").partition("\n")[0]
        arguments = ", ".join(re.findall(r", (\w+):", line)).replace("arg0", "value, /")
        return directive(f"py:{kind}:: {name}({arguments})", *describe(text, {}))
    signature = signature_of(thing)
    parameters = [each for each in signature.parameters.values()
                  if each.name not in ("self", "cls", "_cls")]
    types = {each.name: readable(each.annotation) for each in parameters
             if each.annotation not in (each.empty, "Any", "Value")
             and "Literal" not in str(each.annotation) and each.kind != each.VAR_KEYWORD}
    shown = str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))
    if kind == "class" and (issubclass(thing, tuple) or name.endswith("Result")):
        shown = ""  # Only the library makes these.
    elif kind != "class" and signature.return_annotation not in ("None", "Any"):
        shown += f" -> {readable(signature.return_annotation)}"
    # A design task that the package has too is found under both names.
    is_in_both = thing.__module__ == tanner.design.__name__ and vars(tanner).get(name) is thing
    return directive(f"py:{kind}:: {name}{shown}", *describe(text, types), *members,
                     options=[f"canonical: {tanner.__name__}.{name}"] * is_in_both)


def attributes_of(kind: type) -> dict[str, tuple[str, str]]:
    """The type of each annotated attribute, and the string that follows it in the source."""
    if kind.__module__.endswith("_bindings"):
        return {}
    body = ast.parse(inspect.getsource(kind)).body[0].body  # type: ignore[attr-defined]
    found = {}
    for node, following in itertools.zip_longest(body, body[1:]):
        if isinstance(node, ast.AnnAssign):
            text = ast.literal_eval(following.value) if isinstance(following, ast.Expr) else ""
            found[ast.unparse(node.target)] = ast.unparse(node.annotation), inspect.cleandoc(text)
    return found


def members_of(manual: Manual, name: str, kind: type) -> Iterator[str]:
    """Those of our own classes. GNU Radio documents what every block inherits."""
    seen = set()
    for base in kind.__mro__:
        if not base.__module__.startswith(tanner.__name__):
            continue
        attributes = attributes_of(base)
        for key in (key for key in {**attributes, **vars(base)} if key[0] != "_"):
            if key in seen:
                continue
            seen.add(key)
            member, what = vars(base).get(key), f"{name}.{key}"
            if key in attributes:
                annotation, text = attributes[key]
                yield directive(f"py:attribute:: {key}", *describe(manual.require(text, what), {}),
                                options=[f"type: {readable(annotation)}"])
                continue
            text = re.sub(rf"^{key}\(self.*\s*", "", inspect.cleandoc(member.__doc__ or ""))
            manual.require(text, what)
            yield (directive(f"py:property:: {key}", *describe(text, {}))
                   if isinstance(member, property) else declare("method", key, member, text))


def keywords_of(manual: Manual, task: str) -> str:
    """A design task's keywords come from its table of options."""
    return "".join(
        f"\n{name + '_' * (name == 'lambda')}: {manual.require(option.help, f'{task}: {name}')} "
        + f"Values: {values_of(option)}. " * (option.type != "text")
        + f"Default: `{option.default}`." * bool(option.default)
        for name, option in tanner.design.options(task).items())


def entry(manual: Manual, name: str, thing: Any) -> str:
    text = inspect.cleandoc(thing.__doc__ or "")
    # A tuple's list of fields and a block's list of keywords are there even without a docstring.
    manual.require("" if re.match(r"\w+[(:]", text) else text, name)
    if inspect.isclass(thing):
        return declare("class", thing.__name__, thing, text, *members_of(manual, name, thing))
    if "keywords" in inspect.signature(thing).parameters:
        text += "\n" + keywords_of(manual, thing.__name__)
    return declare("function", thing.__name__, thing, text)


def public_names() -> dict[str, list[Any]]:
    """The public classes and functions of each module, in the order of its source."""
    things = [getattr(tanner, name) for name in tanner.__all__]
    things += [thing for name, thing in vars(tanner.design).items()
               if name[0] != "_" and getattr(thing, "__module__", "") == tanner.design.__name__]
    modules: dict[str, list[Any]] = {}
    for thing in dict.fromkeys(thing for thing in things if not inspect.ismodule(thing)):
        modules.setdefault(thing.__module__.rpartition(".")[2], []).append(thing)
    for members in modules.values():
        order = list(vars(inspect.getmodule(members[0])))
        members.sort(key=lambda thing: order.index(thing.__name__))
    return modules


def write(manual: Manual) -> str:
    modules = public_names()
    for topic, names in TOPICS.items():
        things = [thing for name in names.split() for thing in modules.pop(name)]
        parts = [heading(f"{topic} (Python)"), directive(f"py:currentmodule:: {tanner.__name__}")]
        if names == "design":
            parts[1:] = [directive(f"py:module:: {tanner.design.__name__}"),
                         *describe(inspect.getdoc(tanner.design) or "", {})]
        manual.write(f"api/python/{slug(topic)}.rst", *parts, *(
            entry(manual, f"{thing.__module__}.{thing.__name__}", thing) for thing in things))
    manual.faults += [f"python/tanner/{name}.py is on no page; give it a topic in {__file__}"
                      for name in modules]
    manual.write("api/python/index.rst", heading("Python reference"),
                 directive(f"py:module:: {tanner.__name__}"),
                 *describe(inspect.getdoc(tanner) or "", {}),
                 contents(map(slug, TOPICS), "maxdepth: 2"), source="python/tanner")
    return manual.pages["python/tanner"]
