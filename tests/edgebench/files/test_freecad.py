import os
import re
import sys
import time

import pytest

import kernel
from edgebench.files import FileLimits, freecad, inspect_files, read_shapes
from tests.support.models import occt_model

EMPTY_STEP = b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"

needs_freecad = pytest.mark.skipif(
    not freecad.find_freecad() and not os.environ.get("CI"), reason="FreeCAD is not installed"
)
needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="the program is a shell script")


@pytest.fixture
def program(save):
    def write(commands):
        os.chmod(save("home/bin/freecadcmd", f"#!/bin/sh\n{commands}\n".encode()), 0o755)
        return "home"

    return write


@needs_freecad
def test_step_is_read_whatever_its_name_and_encoding(save):
    text = occt_model("step/screw.step").read_text().replace("\n", "\r\n").replace(" ", "\t")
    (shape,) = read_shapes(save("Schraube 'ä'.py", text.encode("utf-16"))).values()
    assert (len(shape.faces), len(shape.edges)) == (10, 22)


@needs_freecad
def test_iges_is_read_and_lost_lines_are_reported(save):
    lines = occt_model("iges/hammer.iges").read_bytes().splitlines(keepends=True)
    cut = save("cut.igs", b"".join(lines[:-30] + lines[-1:]))
    whole, partial = inspect_files([occt_model("iges/hammer.iges"), cut])
    assert not whole.errors and whole.shapes[0].face_count == 45
    assert "lines that it counts" in partial.errors[0]


@needs_freecad
def test_iges_keeps_its_columns_when_a_letter_takes_several_bytes(save):
    text = occt_model("iges/hammer.iges").read_text()
    named = "Gehäuse 蓋 " + text[10:]
    (shape,) = read_shapes(save("a.igs", named.encode("utf-16"))).values()
    assert len(shape.faces) == 45


@needs_freecad
def test_what_freecad_skips_or_refuses_is_an_error(save):
    text = occt_model("step/screw.step").read_bytes()
    holed = save("a.step", re.sub(rb"#\d+ *= *CIRCLE[^;]*;", b"", text, count=1))
    partial, empty = inspect_files([holed, save("b.step", EMPTY_STEP)])
    assert partial.shapes and "only part of it" in partial.errors[0]
    assert empty.errors[0].startswith("b.step: FreeCAD could not read this STEP file: ")
    assert "{" not in empty.errors[0]


def test_without_freecad_the_message_says_what_to_install(save, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv(freecad.SETTING, raising=False)
    monkeypatch.setattr(freecad.finding, "_USUAL_PLACES", ())
    with pytest.raises(kernel.ReadError, match=r"Install FreeCAD.*--freecad"):
        read_shapes(save("a.step", EMPTY_STEP))


@needs_a_shell
def test_the_setting_names_a_program_or_its_folder(program, monkeypatch):
    monkeypatch.setenv(freecad.SETTING, program(""))
    assert freecad.find_freecad() == os.path.abspath("home/bin/freecadcmd")
    assert freecad.find_freecad("home/bin/freecadcmd") == freecad.find_freecad()
    with pytest.raises(kernel.KernelError, match="not at 'elsewhere'"):
        freecad.find_freecad("elsewhere")


@needs_a_shell
def test_a_crash_is_reported_with_its_last_words(save, program):
    with pytest.raises(kernel.ReadError, match=r"status 3 .*: no library"):
        read_shapes(save("a.step", EMPTY_STEP), freecad=program("echo no library; exit 3"))


@needs_a_shell
def test_the_time_limit_ends_the_program_and_its_children(save, program, tmp_path):
    launcher = program(f"(while :; do echo >> '{tmp_path}/beats'; sleep 0.05; done) & wait")
    with pytest.raises(kernel.LimitError, match="freecad_seconds"):
        read_shapes(save("a.step", EMPTY_STEP), (), FileLimits(freecad_seconds=1), launcher)
    time.sleep(0.1)
    beats = os.path.getsize("beats")
    time.sleep(0.3)
    assert os.path.getsize("beats") == beats
