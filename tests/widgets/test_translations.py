import subprocess
import sys
from pathlib import Path

import pytest

from edgebench.gui.qt import QtCore
from edgebench.gui.translation import tr
from kernel.healing import Step
from scripts.translations import TEMPLATE, update

LRELEASE = Path(sys.prefix, "bin", "pyside6-lrelease")


def test_the_template_is_current(tmp_path):
    update(tmp_path / "new.ts")
    current = (tmp_path / "new.ts").read_bytes() == TEMPLATE.read_bytes()
    assert current, "run: python -m scripts.translations"


@pytest.mark.skipif(not LRELEASE.exists(), reason="lrelease comes with PySide6")
def test_a_translation_outlasts_an_update_and_is_loaded(tmp_path):
    path, title = tmp_path / "EdgeBench_de.ts", Step.SET_FLAGS.title
    update(path, "de")
    head, source, rest = path.read_text("utf-8").partition(f"<source>{title}</source>")
    rest = rest.replace(
        '<translation type="unfinished" />', "<translation>Gesetzt</translation>", 1
    )
    path.write_text(head + source + rest, "utf-8")
    update(path, "de")
    subprocess.run([LRELEASE, path], check=True, capture_output=True)
    translator = QtCore.QTranslator()
    assert translator.load(str(path.with_suffix(".qm")))
    QtCore.QCoreApplication.installTranslator(translator)
    try:
        assert (tr(title), tr("Zoom")) == ("Gesetzt", "Zoom")
    finally:
        QtCore.QCoreApplication.removeTranslator(translator)
