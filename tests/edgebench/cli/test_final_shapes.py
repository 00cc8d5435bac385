import json

import pytest

from tests.support.saved_files import BOX, STRAYED, document, document_object, marked_document

SOURCE = document_object("Source", STRAYED, visible=False)
REPAIRED = document_object("Repaired", BOX, Source=["Source"])


def test_a_repaired_document_passes_though_its_hidden_source_does_not(save, inspect):
    file = save("a.FCStd", document(SOURCE, REPAIRED))
    assert inspect(file).status == 1
    status, out, _ = inspect(file, "--final", "--json")
    assert (status, [shape["object"] for shape in json.loads(out)["shapes"]]) == (0, ["Repaired"])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (document(document_object("Pin", STRAYED), REPAIRED), "strays"),
        (marked_document({"Source": "no room"}, SOURCE, REPAIRED), "no room"),
        (document(SOURCE), "no final shapes"),
        (
            document(
                SOURCE, REPAIRED, document_object("L", type="App::Link", LinkedObject=["Source"])
            ),
            "strays",
        ),
    ],
    ids=["a faulty final shape", "a failure on the way", "all hidden", "shown by a link"],
)
def test_what_reaches_the_result_still_fails(save, inspect, data, words):
    status, out, _ = inspect(save("a.FCStd", data), "--final", "--json")
    assert status == 1 and words in out
