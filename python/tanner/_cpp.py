# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the fields of a GRC form as C++, for the forms' cpp_templates.

A field is one of GRC's template arguments: its text is Python, and calling it gives its value.
Arithmetic on variables stays arithmetic. Anything else becomes the value that it has in GRC.
"""

from __future__ import annotations

import ast
import json
import numbers
from typing import Any

import numpy as np

from . import _bindings, _code, _framing, _mapping, _matching, _packets
from ._options import to_text

OPERATORS = {ast.Add: "({} + {})", ast.Sub: "({} - {})", ast.Mult: "({} * {})",
             ast.Div: "(double({}) / {})", ast.Pow: "std::pow({}, {})"}


def literal(given: Any) -> str:
    if given is None:
        return "std::nullopt"
    if isinstance(given, (str, bool)):
        return json.dumps(given, ensure_ascii=False)
    if isinstance(given, _bindings.code):
        return literal(_name_of(given))
    if isinstance(given, numbers.Real):
        return str(given)
    if isinstance(given, numbers.Complex):
        return f"gr_complex({given.real}, {given.imag})"
    return "{" + ", ".join(map(literal, given)) + "}"


def _name_of(made: _bindings.code) -> str:
    try:
        if _code.code(made.name) == _code.code(made):
            return made.name
    except (OSError, ValueError):
        pass
    raise ValueError(f"C++ opens a code by its name or its file, and {made.name} is more than "
                     "that; write it to a file with export(), and give that path")


def _arithmetic(node: ast.expr) -> str:
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Constant):
        return literal(node.value)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return f"(-{_arithmetic(node.operand)})"
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        return OPERATORS[type(node.op)].format(_arithmetic(node.left), _arithmetic(node.right))
    raise SyntaxError


def _with_variables(field: Any) -> str | None:
    try:
        tree = ast.parse(str(field).strip(), mode="eval").body
        is_word = str(field) == str(field())  # A choice is not quoted.
        if not is_word and any(isinstance(node, ast.Name) for node in ast.walk(tree)):
            return _arithmetic(tree)
    except SyntaxError:
        pass
    return None


def value(field: Any) -> str:
    return _with_variables(field) or literal(field())


def variable(name: Any) -> str:
    """The value of the variable block that has this ID."""
    return literal(name._param.parent_flowgraph.evaluate(str(name)))


def noise_power(field: Any) -> str:
    return "std::nullopt" if field() == "auto" else value(field)


def options(others: Any = dict, /, **fields: Any) -> str:
    """An option_map of a dictionary, and of those fields that are not None."""
    texts = {name: literal(text) for name, text in to_text(others()).items()}
    for name, field in fields.items():
        if field is None:
            continue
        if variable := _with_variables(field):
            texts[name] = f"gr::tanner::option_text({variable})"
        else:
            listed = isinstance(given := field(), (list, tuple, np.ndarray)) and name == "gains"
            texts[name] = literal(",".join(map(str, given)) if listed
                                  else to_text({name: given})[name])
    return "gr::tanner::option_map{" + ", ".join(
        f'{{"{name}", {text}}}' for name, text in texts.items()) + "}"


def length(field: Any) -> str:
    """A number of bits, or a code's n."""
    is_number = isinstance(field(), numbers.Real)
    return value(field) if is_number else str(_framing.frame_length(field())[0])


def error_frame(field: Any) -> str:
    if isinstance(field(), numbers.Real):
        return value(field)
    made = _code.code(field())
    return str(made.k * (made.memory + 1))


def framing(bits: Any, marker: Any, randomize: Any) -> str:
    _, name, is_random = _framing.resolve(bits(), marker(), randomize() and bits() != 0)
    return f"{length(bits)}, {literal(name)}, {literal(is_random)}"


def constellation(field: Any) -> str:
    if isinstance(field(), str):
        return value(field)
    made = _mapping.constellation(field())
    points = literal(made.points.tolist())
    return f"gr::tanner::constellation(std::vector<gr_complex>{points}, {{}}, {made.samples})"


def packet_settings(code: Any, **fields: Any) -> str:
    order = fields.pop("order")()
    members = {name: value(field) for name, field in fields.items()}
    if order:
        read = _packets.take_settings(_code.code(code()), {"order": order}, ("order",))
        members |= {"order": literal(read.order), "order_length": literal(read.order_length)}
    lines = "".join(f" made.{name} = {text};" for name, text in members.items())
    return f"[&] {{ gr::tanner::packet_settings made;{lines} return made; }}()"


def matching(field: Any) -> str:
    given = field()._arguments
    if isinstance(field(), _matching.wifi_matching):
        return f"gr::tanner::matching::wifi({literal(given)[1:-1]})"
    if isinstance(field(), _matching.nr_matching):
        code, *sizes, versions = given
        call, rest = f"nr({literal(code)}, ", []
    else:
        *sizes, versions, rnti, n_id, codeword = given
        call, rest = "nr_transport(", [rnti is not None, rnti or 0, n_id, codeword]
    rule = ", ".join([*map(literal, sizes), "rv", *map(literal, [len(versions), *rest])])
    return (f"[] {{ const uint32_t rv[] = {literal(versions)}; "
            f"return gr::tanner::matching::{call}{{{rule}}}); }}()")
