import os
import signal
import threading

import FreeCAD
import Part
import pytest

import edgebench
from edgebench.files.freecad.worker import Worker
from edgebench.host.watching import readings
from edgebench.host.watching.verdict import Kind, State
from edgebench.host.watching.watch import Watch
from tests.support.freecad_booleans import ASKEW, add, add_overlapping_tools
from tests.support.freecad_models import (
    add_assembly,
    add_damaging_fillet,
    add_failed_fillet,
    add_pad,
    add_shape,
    reopened,
    strayed_cylinder,
)


@pytest.fixture(scope="module")
def worker():
    with Worker() as worker:
        yield worker


class Driven(Watch):
    """Its background work waits in `queue` until the test runs it."""

    def __init__(self, worker):
        self.queue = []
        super().__init__(lambda: None, self.queue.append, worker)

    def until_sent(self):
        while self.busy and not self.queue:
            self.advance()

    def turn(self):
        self.until_sent()
        while self.queue:
            thread = threading.Thread(target=self.queue.pop(0))
            thread.start()
            while thread.is_alive():
                self.advance()
                thread.join(0.001)
        self.advance()

    def settle(self):
        """The state, the troubles, and which of them are news."""
        self.turn()
        while self.busy:
            self.turn()
        found = [(each.step.label, each.kind) for each in self.verdict.troubles]
        return self.verdict.state, found, [each.step.label for each in self.news()]


@pytest.fixture
def start(worker):
    def start(worker=worker):
        started.append(Driven(worker))
        started[-1].settle()
        return started[-1]

    started = []
    yield start
    for watch in started:
        FreeCAD.removeDocumentObserver(watch._observer)


@pytest.fixture
def watch(document, start):
    return start()


SOUND = State.SOUND, [], []
FAILED = State.ERRORS, [("Fillet", Kind.FAILED)]


def edit(obj, **values):
    obj.Document.openTransaction("Edit")
    for name, value in values.items():
        setattr(obj, name, value)
    obj.Document.recompute()
    obj.Document.commitTransaction()


def add_mirror(source):
    mirror = source.Document.addObject("Part::Mirroring", "Mirror")
    mirror.Source, source.Visibility = source, False
    source.Document.recompute()
    return mirror


def test_a_failure_is_news_once_and_again_only_after_it_was_mended(document, watch):
    assert watch.verdict.state is State.NOTHING
    add_failed_fillet(document)
    assert watch.settle() == (*FAILED, ["Fillet"])
    assert watch.verdict.troubles[0].is_for_explain
    edit(document.Fillet, Radius=60)
    assert watch.settle() == (*FAILED, [])
    edit(document.Fillet, Radius=1)
    assert watch.settle() == SOUND
    edit(document.Fillet, Radius=50)
    assert watch.settle() == (*FAILED, ["Fillet"])


def test_undo_and_redo_await_a_recompute_and_tell_nothing_again(document, watch):
    document.UndoMode = 1
    add_failed_fillet(document)
    edit(document.Fillet, Radius=1)
    edit(document.Fillet, Radius=50)
    assert watch.settle() == (*FAILED, ["Fillet"])
    for act, after in (document.undo, SOUND), (document.redo, (*FAILED, [])):
        act()
        assert watch.settle() == (State.OUTDATED, [], [])
        document.recompute()
        assert watch.settle() == after


def test_a_change_takes_the_verdict_away_at_once(document, watch):
    add_pad(document)
    assert watch.settle() == SOUND
    document.Pad.Length = 12
    assert watch.verdict.state is State.CHECKING
    assert watch.settle() == (State.OUTDATED, [], [])


def test_the_document_is_left_as_it_is(document, watch):
    document.UndoMode = 1
    *_, link = add_assembly(document)
    edit(
        link.LinkedObject, Placement=FreeCAD.Placement(FreeCAD.Vector(1, 2, 3), FreeCAD.Rotation())
    )

    def state():
        objects = [(obj.State, obj.Content) for obj in document.Objects]
        return objects, document.UndoCount, document.Body.Shape.exportBrepToString()

    document.Box.Placement.Base.x = 4
    before = state()
    watch.settle()
    assert state() == before


def test_errors_are_told_of_the_step_that_brings_them_until_a_repair(document, watch):
    mirror = add_mirror(add_shape(document, strayed_cylinder(), "Pin"))
    assert watch.settle() == (State.ERRORS, [("Pin", Kind.ERRORS)], ["Pin"])
    (trouble,) = watch.verdict.troubles
    assert trouble.finding.value == pytest.approx(0.01) and not trouble.is_for_explain
    edgebench.repair(mirror)
    mirror.Visibility = False
    assert watch.settle() == SOUND
    mirror.Visibility = True
    assert watch.settle()[0] is State.ERRORS


def test_a_new_kind_of_error_is_told_although_the_input_has_errors(document, watch):
    pin = add_shape(document, strayed_cylinder(), "Pin")
    later = add_shape(document, pin.Shape, "Later")
    later.addProperty("App::PropertyLink", "Base").Base = pin
    assert watch.settle()[2] == ["Pin"]
    later.Shape = Part.Compound(
        [pin.Shape, Part.Solid(Part.Shell(Part.makeBox(1, 1, 1).Faces[:5]))]
    )
    assert watch.settle()[2] == ["Later"]


def test_errors_that_a_later_feature_happens_to_remove_are_a_warning(document, watch):
    pin = add_shape(document, strayed_cylinder(), "Pin")
    later = add_shape(document, Part.makeCylinder(5, 3), "Later")
    later.addProperty("App::PropertyLink", "Base").Base, pin.Visibility = pin, False
    assert watch.settle() == (State.WARNING, [("Pin", Kind.PASSING)], ["Pin"])


def test_a_tolerance_jump_is_a_warning_of_the_step_that_makes_it(document, watch):
    box = Part.makeBox(9, 9, 9)
    box.fixTolerance(0.05)
    add_mirror(add_shape(document, box, "Loose"))
    assert watch.settle() == (State.WARNING, [("Loose", Kind.JUMP)], ["Loose"])
    watch.jump_factor = 1e6
    watch.look_again()
    assert watch.settle() == SOUND


def test_what_a_fillet_damages_in_place_is_its_fault_and_is_seen_when_it_has_gone(document, watch):
    body = add_damaging_fillet(document)
    state, _, news = watch.settle()
    assert (state, news) == (State.ERRORS, ["Fillet"])
    body.Tip = document.Hole
    document.removeObject("Fillet")
    document.recompute()
    assert not edgebench.inspect(body).ok
    assert watch.settle()[0] is State.ERRORS


def test_a_final_shape_is_read_again_when_a_later_step_has_altered_it(document, watch):
    box = add_shape(document, Part.makeBox(9, 9, 9), "Box")
    later = add_shape(document, box.Shape, "Later")
    later.addProperty("App::PropertyLink", "Base").Base = box
    assert watch.settle() == SOUND
    Part.Shape(later.Shape).fixTolerance(0.05)
    document.removeObject("Later")
    assert watch.settle()[1] == [("Box", Kind.JUMP)]


def test_a_valid_result_that_is_wrong_is_found_after_the_verdict(document, watch):
    notch = add(add_pad(document), "PartDesign::SubtractiveBox", "Notch", Placement=ASKEW)
    document.recompute()
    assert watch.settle() == SOUND
    uncut = document.Pad.Shape.transformed(ASKEW.inverse().toMatrix(), True)
    uncut.Placement = ASKEW
    notch.Shape = uncut
    for obj in document.Objects:
        obj.purgeTouched()
    assert watch.settle() == (State.ERRORS, [("Notch", Kind.WRONG)], ["Notch"])
    assert watch.verdict.troubles[0].is_for_explain
    notch.touch()
    document.recompute()
    assert watch.settle() == SOUND


def test_a_remedy_for_a_boolean_clears_it(document, watch):
    fuse = add_overlapping_tools(document)
    assert watch.settle()[::2] == (State.ERRORS, ["Fuse"])
    edgebench.apply_remedy(fuse, "one-at-a-time")
    assert watch.settle() == SOUND


def test_an_audit_ends_when_its_document_is_closed(document, watch):
    add(add_pad(document), "PartDesign::SubtractiveBox", "Notch", Placement=ASKEW)
    document.recompute()
    watch.turn()
    while watch.verdict.wanted:
        watch.turn()
    assert watch.verdict.state is State.SOUND and watch.verdict.goes_on
    watch.until_sent()
    thread = threading.Thread(target=watch.queue.pop())
    thread.start()
    FreeCAD.closeDocument(document.Name)
    assert watch.settle() == (State.NOTHING, [], [])
    thread.join()


def test_a_failed_object_that_has_no_shape_counts(document, watch):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=Nowhere.Length")
    document.recompute()
    assert watch.settle() == (State.ERRORS, [("Sheet", Kind.FAILED)], ["Sheet"])


def test_no_shape_is_inspected_twice_though_it_is_moved_or_made_again(document, watch):
    part, *_ = add_assembly(document)
    box = document.addObject("Part::Box")
    document.recompute()
    assert watch.settle() == SOUND
    before = watch.reader.asked["health"]
    edit(box, Placement=FreeCAD.Placement(FreeCAD.Vector(1, 2, 3), FreeCAD.Rotation(10, 20, 30)))
    edit(part, Label="Other")
    assert watch.settle() == SOUND
    for length in 12, 10, 12:
        edit(box, Length=length)
        assert watch.settle() == SOUND
    assert watch.reader.asked["health"] == before + 1


def test_the_verdict_waits_only_for_the_final_shape(document, watch):
    add_mirror(add_shape(document, Part.makeBox(1, 2, 3)))
    watch.turn()
    assert watch.verdict.state is State.SOUND
    assert watch.verdict.wanted == ((document.Name, "Shape"),)


def test_work_on_a_shape_that_has_changed_is_dropped(document, watch):
    obj = add_shape(document, Part.makeBox(1, 2, 3))
    watch.until_sent()
    watch.queue.pop()()
    obj.Shape = strayed_cylinder()
    watch.until_sent()
    assert watch.verdict.state is State.CHECKING
    obj.Shape = Part.makeBox(1, 2, 4)
    before = watch.reader.asked["health"]
    assert watch.settle() == SOUND
    assert watch.reader.asked["health"] == before + 1


def test_a_long_inspection_of_a_stale_shape_is_ended(document, start, monkeypatch):
    monkeypatch.setattr(readings, "_WORTH_A_RESTART", 0.0)
    watch = start()
    obj, before = add_shape(document, Part.makeBox(1, 2, 3)), watch.reader.asked["health"]
    watch.until_sent()
    os.kill(watch.reader.worker.process_id, signal.SIGSTOP)
    stale = watch.queue.pop().__self__
    thread = threading.Thread(target=stale.run)
    thread.start()
    while watch.reader.asked["health"] == before:
        thread.join(0.01)
    obj.Shape = strayed_cylinder()
    watch.until_sent()
    thread.join()
    assert not stale.answers
    watch.reader.worker.restart()  # If it was never asked, it is still stopped.
    assert watch.settle()[0] is State.ERRORS


def test_a_closed_document_leaves_nothing_for_the_next_of_its_name(watch):
    for shape, state in (strayed_cylinder(), State.ERRORS), (Part.makeBox(1, 2, 3), State.SOUND):
        other = FreeCAD.newDocument("Other")
        add_shape(other, shape)
        assert watch.settle()[0] is state
        add_shape(other, Part.makeSphere(1))
        watch.until_sent()
        FreeCAD.closeDocument(other.Name)
        assert watch.settle() == (State.NOTHING, [], [])


def test_what_a_document_is_opened_with_is_shown_but_is_no_news(document, watch, tmp_path):
    add_failed_fillet(document)
    add_shape(document, strayed_cylinder(), "Pin")
    reopened(document, tmp_path)
    assert watch.settle() == (State.ERRORS, [("Fillet", Kind.FAILED), ("Pin", Kind.ERRORS)], [])


def test_a_killed_worker_is_replaced(document, watch):
    add_shape(document, strayed_cylinder(), "Pin")
    watch.until_sent()
    os.kill(watch.reader.worker.process_id, signal.SIGKILL)
    assert watch.settle() == (State.ERRORS, [("Pin", Kind.ERRORS)], ["Pin"])


def test_a_worker_that_does_not_start_is_a_state_of_its_own(document, start, worker, tmp_path):
    watch = start(Worker(str(tmp_path / "missing")))
    add_pad(document)
    assert watch.settle() == (State.STOPPED, [], [])
    assert "FreeCAD is not at" in watch.verdict.reason
    watch.reader.worker = worker
    watch.retry()
    assert watch.settle() == SOUND


def test_a_shape_that_cannot_be_checked_is_not_called_sound(document, watch, monkeypatch):
    monkeypatch.setattr("edgebench.host.watching.watch.written_out", lambda _: b"no BREP")
    add_shape(document, Part.makeBox(1, 2, 3), "Box")
    assert watch.settle() == (State.UNCHECKED, [], [])
    assert watch.verdict.subject == "Box" and "BREP" in watch.verdict.reason
    monkeypatch.undo()
    watch.retry()
    assert watch.settle() == SOUND
