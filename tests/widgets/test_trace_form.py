import pytest

from edgebench.gui.trace.form import TraceForm
from edgebench.gui.widgets.colours import default_colours
from edgebench.host.tracing.blame import Step, judge
from edgebench.reports.health import Health
from tests.support.qt_events import column_texts, pump, said


def chain(*steps, **options):
    """Each step is (tolerance, errors), or None for one with no shape, and follows the last."""
    return judge(
        [
            Step(name, (n - 1,) * bool(n), step and Health(12, *step, 0, ()), **options)
            for n, (name, step) in enumerate(zip("ABCD", steps, strict=False))
        ]
    )


@pytest.mark.parametrize(
    ("steps", "headline", "chosen"),
    [
        ([(1e-7, 0), (1e-6, 0)], "No errors and no jump in tolerance, in 2 steps.", 1),
        ([(1e-7, 0), (2e-3, 0), (1, 0)], "The tolerance jumps at B, from 1e-7 mm to 0.002 mm.", 1),
        ([(1e-7, 0), (2e-5, 0), (3e-4, 0)], "No errors and no jump in tolerance, in 3 steps.", 2),
        ([(1, 4), (1e-7, 0)], "No errors and no jump in tolerance are left.", 1),
        ([(1e-7, 4), (1e-7, 0), (1e-7, 1)], "Errors first appear in C.", 2),
        ([(1e-7, 0), (1, 0), (1, 2), (1, 3)], "Errors first appear in C.", 2),
        ([(1e-7, 1), None, (1e-7, 1)], "Errors first appear in A.", 0),
    ],
)
def test_the_verdict_names_the_first_step_to_blame(show, steps, headline, chosen):
    form = show(TraceForm())
    form.present(chain(*steps), default_colours())
    pump()
    assert (said(form.verdict)[0], form.chosen, form.width()) == (headline, chosen, 300)
    assert len(column_texts(form.table)) == len(steps)


def test_errors_that_are_inherited_past_a_step_with_no_shape_are_not_new():
    assert [step.first_errors for step in chain((1, 1), None, (1, 1))] == [True, False, False]


@pytest.mark.parametrize("alters_inputs", [False, True])
def test_a_boolean_that_may_have_raised_its_input_is_named_too(show, alters_inputs):
    form = show(TraceForm())
    form.present(chain((0.1, 0), (0.1, 0), alters_inputs=alters_inputs), default_colours())
    assert ("The cause may also be B" in said(form.notices[0])[1]) == alters_inputs


@pytest.mark.parametrize(
    ("blend", "blamed"),
    [
        (Health(15, 1e-7, 9, 0, ()), "Fillet"),
        (Health(15, 1e-7, 5, 0, (), cut=True), "Fillet"),
        (Health(15, 1e-7, 2, 0, (), cut=True), "Import"),
    ],
    ids=["errors of other kinds", "more errors", "only those of its input"],
)
def test_a_blend_is_blamed_for_cut_tolerances_only_if_it_went_wrong_itself(show, blend, blamed):
    given = Step("Import", (), Health(12, 1e-7, 2, 0, (), cut=True))
    form = show(TraceForm())
    form.present(judge([given, Step("Fillet", (0,), blend, cuts_inputs=True)]), default_colours())
    headline, text = said(form.verdict)
    assert headline == f"Errors first appear in {blamed}."
    assert ("probably caused by Fillet" in text) == (blamed == "Fillet")
