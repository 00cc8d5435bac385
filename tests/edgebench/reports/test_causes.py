"""Ranking by harm, which the panels, the terminal and the HTML report share."""

import itertools
import re
from pathlib import Path

import numpy as np

import kernel
from edgebench.reports.causes import cause_order
from edgebench.reports.html.drawings import draw
from kernel import RULES, Finding
from tests.support.models import occt_model


def test_what_has_no_size_and_no_repair_comes_first_and_a_mere_flag_last():
    ranked = [
        Finding(RULES["feature-failed"], None),
        Finding(RULES["solid-inside-out"], None),
        Finding(RULES["deviation-exceeds-tolerance"], "Edge1", 0.16, 0.1),
        Finding(RULES["deviation-exceeds-tolerance"], "Edge2", 0.0006, 1e-7),
        Finding(RULES["not-same-range"], "Edge3"),
        Finding(RULES["tiny-edge"], "Edge4", 1e-6, 1e-3),
        Finding(RULES["tiny-edge"], "Edge5", 1e-4, 1e-3),
    ]
    keys = [cause_order(finding) for finding in ranked]
    assert keys == sorted(set(keys))


def test_the_terminal_and_the_plots_lead_with_the_largest_gaps_and_no_two_plots_are_alike(inspect):
    run = inspect(occt_model("hammer.brep"), "--html", "r.html")
    assert re.findall(r"^ *(Edge\d+) +error", run.out, re.M)[:3] == ["Edge80", "Edge78", "Edge1"]
    page = Path("r.html").read_text("utf-8")
    gaps = [float(gap) for gap in re.findall(r'"Deviation up to (\S+) mm', page)]
    assert gaps == sorted(set(gaps), reverse=True) and len(gaps) >= 4 and gaps[-1] > 0.01


def test_edges_that_stray_alike_at_another_scale_are_plotted_once():
    report = kernel.inspect(kernel.read(occt_model("hammer.brep")))
    lines = [profiles[0] for profiles in draw(report).profiles.values()]
    places = np.linspace(0, 1, 200)
    heights = [
        np.interp(places, (t - t[0]) / np.ptp(t), distances / distances.max())
        for _, t, distances in lines
    ]
    assert len(heights) >= 4
    assert all(np.abs(a - b).max() > 0.1 for a, b in itertools.combinations(heights, 2))
