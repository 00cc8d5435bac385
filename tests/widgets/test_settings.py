from edgebench.gui.widgets.colours import default_colours
from edgebench.gui.widgets.settings import Settings, SettingsForm


def test_a_bad_number_is_named_and_keeps_its_value_and_defaults_come_back(show):
    form = show(SettingsForm())
    form.edit(Settings(jump_factor=3.0))
    form.numbers["tiny_length"].setText("0,5")
    form.numbers["jump_factor"].setText("-2")
    form.safe.click()
    edited = form.edited()
    assert (edited.thresholds.tiny_length, edited.jump_factor) == (0.5, 3.0)
    assert edited.colours == default_colours(safe=True)
    assert form.complaint.isVisible() and '"-2"' in form.complaint.text()
    form.reset_button.click()
    assert form.edited() == Settings() and not form.complaint.isVisible()
