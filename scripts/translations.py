"""Lists every string that the workbench shows, for Qt Linguist.

    python -m scripts.translations         writes the template, translations/EdgeBench.ts
    python -m scripts.translations de      writes or updates translations/EdgeBench_de.ts

Translations that the file holds are kept. `lrelease` then makes the .qm file that FreeCAD loads.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

import kernel
from kernel.healing import Step
from kernel.inspection.rules import RULES

ROOT = Path(__file__).resolve().parents[1]
TEMPLATE = ROOT / "translations" / "EdgeBench.ts"
_MARKERS = {
    "tr": ("EdgeBench", [0]),
    "translatable": ("EdgeBench", [0]),
    "tr_count": ("EdgeBench", [1, 2]),
    "Property": ("App::Property", [2]),  # FreeCAD's property editor translates the tips.
}
"""For each function, the context of its strings and their places among its arguments."""


def _marked(path: Path) -> Iterator[tuple[str, str]]:
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _MARKERS:
            context, places = _MARKERS[node.func.id]
            for place, argument in enumerate(node.args):
                if place in places and isinstance(argument, ast.Constant):
                    yield context, argument.value


def catalogue() -> list[tuple[str, str]]:
    """Pairs of a context and a string, each once."""
    texts = [text for rule in RULES.values() for text in (rule.title, rule.message, rule.advice)]
    texts += [step.title for step in Step]
    texts += [option.metadata["help"] for option in fields(kernel.Thresholds)]
    paths = sorted(path for name in ("edgebench", "kernel") for path in (ROOT / name).rglob("*.py"))
    marked = [pair for path in paths for pair in _marked(path)]
    return list(dict.fromkeys([*marked, *(("EdgeBench", text) for text in texts)]))


def update(path: Path, language: str = "") -> None:
    known = {
        (context.findtext("name"), message.findtext("source")): message.find("translation")
        for context in (ElementTree.parse(path).iter("context") if path.exists() else ())
        for message in context.iter("message")
    }
    root = ElementTree.Element(
        "TS", {"version": "2.1"} | ({"language": language} if language else {})
    )
    contexts: dict[str, ElementTree.Element] = {}
    for name, text in catalogue():
        if name not in contexts:
            contexts[name] = ElementTree.SubElement(root, "context")
            ElementTree.SubElement(contexts[name], "name").text = name
        message = ElementTree.SubElement(contexts[name], "message")
        ElementTree.SubElement(message, "source").text = text
        message.append(
            known.get((name, text), ElementTree.Element("translation", type="unfinished"))
        )
    ElementTree.indent(root)
    path.parent.mkdir(exist_ok=True)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case []:
            update(TEMPLATE)
        case [language] if language.replace("-", "_").isidentifier() and language[0] != "-":
            update(TEMPLATE.with_stem(f"EdgeBench_{language}"), language)
        case _:
            sys.exit(__doc__)
