import kernel as k
from kernel.inspection.checks.analysis.objects import check_object, with_findings


def test_a_failed_feature_is_one_error_that_quotes_freecad():
    (finding,) = check_object(failed=True, touched=True, message="no {edge} in\n{0}.\n")
    assert (finding.code, finding.severity, finding.subject) == ("feature-failed", "error", None)
    assert finding.message.endswith('says: "no {edge} in {0}".')


def test_an_object_that_awaits_a_recompute_gets_a_note():
    assert [(f.code, f.severity) for f in check_object(False, True)] == [
        ("needs-recompute", "note")
    ]
    assert check_object(False, False, "Valid") == []


def test_a_failure_spoils_the_verdict_of_its_own_object_alone():
    shared = k.inspect(k.make_sphere(1))
    failed = with_findings(shared, check_object(True, True, "Boom"))
    assert not failed.ok and failed.others == failed.findings == failed.errors
    assert shared.ok and shared.findings == []
