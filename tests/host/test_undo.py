import pytest

from edgebench.host.undo import undo_step


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_a_step_that_fails_leaves_no_object_and_no_step(document, undo_mode):
    document.UndoMode = undo_mode
    with pytest.raises(ZeroDivisionError), undo_step(document, "Add"):
        document.addObject("Part::Box", "Box").Length = 1 / len(document.Objects[1:])
    assert (document.Objects, document.UndoCount, document.HasPendingTransaction) == ([], 0, False)
