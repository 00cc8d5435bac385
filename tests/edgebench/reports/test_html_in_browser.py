import base64
import hashlib
import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.models import occt_model

VISITOR = """
const names = () => [...document.querySelectorAll("tbody tr:not([hidden])")]
  .map(row => row.cells[0].textContent);
const click = title => [...document.querySelectorAll("th button")]
  .find(button => button.textContent === title).click();
const seen = {};
click("Edge"); seen.byName = names();
click("Deviation"); seen.byDeviation = names();
const filter = document.querySelector("input");
filter.value = "error face4"; filter.oninput(); seen.filtered = names();
document.body.replaceChildren(JSON.stringify(seen));
"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_the_table_sorts_and_filters_under_the_pages_own_policy(inspect, tmp_path):
    out = inspect(occt_model("hammer.brep"), "--json", "--html", "r.html").out
    edges = json.loads(out)["shapes"][0]["edges"]
    digest = base64.b64encode(hashlib.sha256(VISITOR.encode()).digest()).decode()
    page = Path("r.html").read_text("utf-8").replace("script-src", f"script-src 'sha256-{digest}'")
    Path("r.html").write_text(f"{page}<script>{VISITOR}</script>", "utf-8")
    options = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom"
    command = ["chromium", *options.split(), f"--user-data-dir={tmp_path}/profile"]
    shown = subprocess.check_output([*command, (tmp_path / "r.html").as_uri()], timeout=120)
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", shown.decode(), re.S)[1]))
    assert seen["byName"] == [edge["name"] for edge in edges]
    assert seen["byDeviation"][0] == "Edge80"
    wanted = {e["name"] for e in edges if e["severity"] == "error" and "Face4" in e["faces"]}
    assert set(seen["filtered"]) == wanted != set()
