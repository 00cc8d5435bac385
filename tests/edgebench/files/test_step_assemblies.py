import os
import re
from pathlib import Path

import pytest

import kernel
from edgebench.files import inspect_files, read_shapes
from edgebench.files.exchange.products import Product, Products
from tests.support.step_files import write_assembly
from tests.support.workers import needs_freecad

CENTRES = [(1, 2, 3), (110, -2, 0), (120, -2, 0)]


def centres(shape):
    return [tuple(kernel.volume_properties(solid).center.round(6)) for solid in shape.solids]


def refer(file, old, new):
    Path(file).write_text(Path(file).read_text().replace(old, new))


@pytest.fixture
def top():
    os.mkdir("in")
    return write_assembly(os.path.abspath("in/top.stp"), apart=True)


@needs_freecad
def test_parts_keep_their_names_and_all_their_places():
    file = write_assembly("one.step")
    (result,) = inspect_files(file)
    assert [(s.object, len(s.edges)) for s in result.shapes] == [("plate", 12), ("Stift ä", 6)]
    assert centres(read_shapes(file, "Stift ä")["Stift ä"]) == CENTRES[1:]
    assert centres(read_shapes(file)[None]) == CENTRES


@needs_freecad
def test_parts_in_other_files_are_read_in_their_own_units(top):
    refer("in/p_plate.stp", "SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT(.CENTI.,.METRE.)")
    refer(top, "p_pin.stp", r"C:\\cad\\P_PIN.STP")
    whole = read_shapes(top)[None]
    assert centres(whole) == [(10, 20, 30), *CENTRES[1:]]
    assert len(whole.vertices) == 8 + 4


@needs_freecad
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("gone.stp", "it is missing"),
        ("../p_out.stp", "outside the assembly's folder"),
        ("notes.stp", "no STEP file"),
        ("again.stp", "refers back to itself"),
    ],
)
def test_a_part_that_is_not_read_is_named_and_the_rest_is_inspected(top, save, name, cause):
    os.rename("in/p_pin.stp", "p_out.stp")
    save("in/notes.stp", b"no model")
    save("in/again.stp", Path(top).read_bytes().replace(b"p_pin.stp", b"top.stp"))
    refer(top, "p_pin.stp", name)
    (result,) = inspect_files(top)
    (error,) = result.errors
    assert cause in error and (name if name != "again.stp" else "top.stp") in error
    assert "plate" in [shape.label for shape in result.shapes] and not result.ok


def test_the_ways_to_tie_a_file_to_a_product_are_all_known():
    step = rb"""
    #1=PRODUCT('a','Ann''s l\X\EDd','',(#99)); #2=PRODUCT_DEFINITION_FORMATION('','',#1);
    #3=PRODUCT_DEFINITION('','',#2,#99); #4=DOCUMENT_FILE('parts/l
id.STP','',$,#99,'',$); #5=APPLIED_DOCUMENT_REFERENCE(#4,'',(#3));
    #6=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',#2,#99,(#7));
    #7=DOCUMENT('1','old.step','CAD Model associated to the part',#99);
    #8=PRODUCT_DEFINITION('','',#2,#99); #9=PRODUCT_DEFINITION_SHAPE('','',#8);
    #10=SHAPE_DEFINITION_REPRESENTATION(#9,#98); #11=DOCUMENT_FILE('4711','',$,#99,'',$);
    #12=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('nut.stp',#99,#99,(#11));
    #13=PROPERTY_DEFINITION('external definition','',#11);
    #14=PROPERTY_DEFINITION_REPRESENTATION(#13,#98);
    #15=DOCUMENT_FILE('drawing.pdf','',$,#99,'',$); /* #16=DOCUMENT_FILE('no.stp'); */
    """
    files = {3: "parts/lid.STP", 6: "old.step", 8: "nut.stp"}
    products = Products(step)
    assert products.by_number == {n: Product("Ann's líd", (file,)) for n, file in files.items()}
    assert products.files == list(files.values())


def test_the_members_of_a_nameless_compound_are_no_parts():
    text = Path(write_assembly("one.step")).read_text("utf-8")
    text = re.sub(r"'(plate|pins|Stift[^']*)'", "'Open CASCADE STEP translator 7.6 1'", text)
    assert [product.name for product in Products(text.encode()).by_number.values()] == ["top"]
