"""Writes docs/reference.md from the docstrings of the public names: python -m scripts.reference

The source is parsed, not only imported: the docstrings of fields and constants are in no object,
and the calls for macros import FreeCAD. tests/test_reference.py checks that the page is current.
"""

from __future__ import annotations

import ast
import copy
import itertools
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import edgebench
import kernel

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "reference.md"

SECTIONS = {
    "edgebench": "In FreeCAD",
    "edgebench.files": "Files and folders",
    "edgebench.reports": "Reports",
    "kernel.brep": "Reading and writing",
    "kernel.inspection": "Inspecting",
    "kernel.healing": "Repairing",
    "kernel.blending": "Fillets and chamfers",
    "kernel.booleans": "Booleans, refines and thicknesses",
    "kernel.make": "Making shapes",
    "kernel.topology": "Shapes",
    "kernel.measure": "Measuring shapes",
    "kernel.geometry": "Curves, surfaces and transforms",
    "kernel.algorithms": "Algorithms on geometry",
    "kernel.errors": "Errors",
    "kernel": "Precisions",
}

INTRODUCTION = """# Reference

Every public name, with its docstring. `python -m scripts.reference` writes this page. Lengths are
in millimetres, and angles in radians. `help` in Python shows the same text, with its examples.
"""


class Entry(NamedTuple):
    """A public name. `code` is how it is called or typed."""

    name: str
    code: str
    text: str
    members: tuple[Entry, ...] = ()
    runs: bool = False
    """Whether it is a function, a class or a property, and so must have a docstring."""


def _source(module: str) -> Path:
    path = ROOT.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _statements(module: str) -> list[ast.stmt]:
    return ast.parse(_source(module).read_text(encoding="utf-8")).body


def _definitions(body: list[ast.stmt]) -> Iterator[tuple[str, ast.stmt, str]]:
    """Each name that a module or class defines, with its statement and its docstring."""
    for node, following in itertools.pairwise([*body, ast.Pass()]):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            if not any(re.search(r"setter|overload", ast.unparse(d)) for d in node.decorator_list):
                yield node.name, node, ast.get_docstring(node) or ""
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.target if isinstance(node, ast.AnnAssign) else node.targets[0]
            if isinstance(target, ast.Name):
                yield target.id, node, ast.get_docstring(ast.Module([following], [])) or ""


def _find(module: str, name: str) -> tuple[str, ast.stmt, str] | None:
    """The module that defines a name, the statement and the docstring, by way of imports."""
    for defined, node, text in _definitions(_statements(module)):
        if defined == name:
            return module, node, text
    package = module.split(".")[: None if _source(module).name == "__init__.py" else -1]
    for node in _statements(module):
        if isinstance(node, ast.ImportFrom) and node.level:
            home = ".".join([*package[: len(package) + 1 - node.level], node.module or ""])
            for alias in node.names:
                if (alias.asname or alias.name) == name:
                    return _find(home, alias.name)
    return None


def _call(name: str, node: ast.FunctionDef, returns: bool = True) -> str:
    arguments = copy.deepcopy(node.args)
    arguments.args = [each for each in arguments.args if each.arg not in ("self", "cls")]
    for each in ast.walk(arguments):
        if isinstance(each, ast.arg):
            each.annotation = None
    result = ast.unparse(node.returns) if returns and node.returns else "None"
    return f"{name}({ast.unparse(arguments)}){'' if result == 'None' else f' -> {result}'}"


def _entry(name: str, node: ast.stmt, text: str) -> Entry:
    text = re.sub(r"(^|\n)>>> .*?(\n\n|$)", r"\1", text, flags=re.DOTALL).strip()
    if isinstance(node, ast.FunctionDef):
        is_property = any("property" in ast.unparse(each) for each in node.decorator_list)
        code = f"{name}: {ast.unparse(node.returns)}" if is_property else _call(name, node)
        return Entry(name, code, text, runs=True)
    if isinstance(node, ast.AnnAssign):
        return Entry(name, f"{name}: {ast.unparse(node.annotation)}", text)
    return Entry(name, name, text)


def _class(module: str, node: ast.ClassDef, text: str) -> Entry:
    """With the members of its bases that are not public. An override has its base's docstring."""
    members: dict[str, Entry] = {}
    code, kinds, inherited = node.name, [], False
    for base in getattr(import_module(module), node.name).__mro__:
        own = base.__module__.startswith(("kernel", "edgebench"))
        if not own or not (found := _find(base.__module__, base.__name__)):
            continue
        if base.__name__ in kernel.__all__ and base.__name__ != node.name and not inherited:
            inherited = True
            kinds.append(base.__name__)
        for name, member, words in _definitions(found[1].body):
            if name == "__init__" and code == node.name:
                code = _call(node.name, member, returns=False)
            elif name in members and not members[name].text:
                if inherited:
                    del members[name]
                else:
                    members[name] = _entry(name, member, words)._replace(code=members[name].code)
            elif not (name.startswith("_") or inherited):
                members.setdefault(name, _entry(name, member, words))
    text = _entry(node.name, node, text).text
    text += "".join(f"\n\nIt is a kind of `{kind}`." for kind in kinds if text)
    return Entry(node.name, code, text, tuple(members.values()), runs=True)


def _public(package: str, name: str) -> Entry:
    if package == "edgebench":
        package = f"edgebench.{edgebench._HOMES[name]}"
    elif isinstance(inner := getattr(import_module(package), name), ModuleType):
        members = tuple(_public(inner.__name__, each) for each in sorted(inner.__all__))
        return Entry(name, name, inner.__doc__.strip(), members)
    module, node, text = _find(package, name)
    return (
        _class(module, node, text) if isinstance(node, ast.ClassDef) else _entry(name, node, text)
    )


def entries() -> dict[str, list[Entry]]:
    """The public names of each of `SECTIONS`. The facade has those that no layer has."""
    names = {package: set(import_module(package).__all__) for package in SECTIONS}
    names["kernel"].difference_update(*(names[each] for each in names if "kernel." in each))
    return {package: [_public(package, n) for n in sorted(names[package])] for package in names}


def page() -> str:
    lines = [INTRODUCTION]
    for title in SECTIONS.values():
        lines.append(f"- [{title}](#{title.lower().replace(',', '').replace(' ', '-')})")
    for package, listed in entries().items():
        prefix = "kernel" if package.startswith("kernel") else package
        lines += ["", f"## {SECTIONS[package]}"]
        for entry in listed:
            lines += ["", f"### `{prefix}.{entry.name}`", ""]
            lines += [f"`{entry.code}`", ""] * (entry.code != entry.name) + [entry.text]
            lines += [""] * bool(entry.members)
            if bare := [f"`{member.code}`" for member in entry.members if not member.text]:
                lines.append(f"- {', '.join(bare)}")
            lines += [f"- `{m.code}`: {' '.join(m.text.split())}" for m in entry.members if m.text]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
