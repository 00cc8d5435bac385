import FreeCAD
import pytest

from edgebench.host.undo import undo_step


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_a_step_that_fails_leaves_no_object_and_no_step(document, undo_mode):
    document.UndoMode = undo_mode
    with pytest.raises(ZeroDivisionError), undo_step(document, "Add"):
        document.addObject("Part::Box", "Box").Length = 1 / len(document.Objects[1:])
    assert (document.Objects, document.UndoCount, document.HasPendingTransaction) == ([], 0, False)


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_a_step_that_records_nothing_is_not_left_open_for_the_next(document, undo_mode):
    document.UndoMode = undo_mode
    with undo_step(document, "Nothing"):
        pass
    assert FreeCAD.getActiveTransaction() is None
    with pytest.raises(ZeroDivisionError), undo_step(document, "Failure"):
        _ = 1 / 0
    assert FreeCAD.getActiveTransaction() is None
