import json

import pytest

import kernel
from tests.support.saved_files import BOX, document
from tests.support.saved_files import document_object as item

VERDICT = "No errors found, but not everything could be checked."


@pytest.mark.parametrize("form", [[], ["--all"]])
def test_a_link_is_a_pass_only_if_its_shape_is_checked(save, inspect, form):
    def linked(target):
        return save("a.FCStd", document(item("Box", BOX), item("Arm", LinkedObject=[target])))

    assert inspect(linked("Box"), *form).status == 0
    status, out, _ = inspect(linked("Elsewhere"), *form)
    assert status == 1 and VERDICT in out


@pytest.mark.parametrize(
    "data",
    [document(item("Scan", type="Mesh::Feature")), BOX[: BOX.rindex(b"+")] + b"*\n"],
    ids=["mesh", "null"],
)
def test_a_file_whose_model_was_not_checked_is_no_pass(save, inspect, data):
    status, out, _ = inspect(save("a", data), save("b", BOX))
    assert status == 1 and out.splitlines()[1].startswith("partial") and VERDICT in out
    assert json.loads(inspect("a", "--json").out)["ok"] is False


def test_an_unread_file_keeps_the_total_from_passing(save, inspect):
    assert VERDICT in inspect(save("a", b""), save("b", BOX)).out


def test_an_empty_document_is_not_called_ok(save, inspect):
    status, out, _ = inspect(save("a", document()), save("b", kernel.dumps(kernel.make_sphere(1))))
    assert status == 0 and out.splitlines()[1].startswith("empty")
