import re
import shutil
import subprocess

import pytest
import yaml
from support import EXAMPLES

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
NAME = "</script><img src=x id=injected>"
SLIDE = """<script>const slider = document.getElementById("slider");
slider.value = 0; slider.dispatchEvent(new Event("input"))</script>"""


@pytest.fixture
def page(command, tmp_path):
    scenario = yaml.safe_load((EXAMPLES / "pass.yaml").read_text())
    scenario["landmarks"] = {NAME: next(iter(scenario["landmarks"].values()))}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(scenario))
    log, page = tmp_path / "m.jsonl", tmp_path / "report.html"
    command(
        "simulate", tmp_path / "s.yaml", "--closed-loop", "--log", log, "--plot", tmp_path / "m.png"
    )
    assert command("replay", log, "--plot", page)[0] == 0
    return page


def test_it_names_nothing_outside_itself_and_names_stay_text(page):
    assert not re.search(r"https?:|<link|<img", page.read_text())


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_a_browser_shows_the_decisions_and_follows_the_slider(page, tmp_path):
    page.write_text(page.read_text() + SLIDE)
    flags = "--headless", "--no-sandbox", "--host-resolver-rules=MAP * ~NOTFOUND", "--dump-dom"
    words = [BROWSER, *flags, f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    shown = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    assert '<h1 id="now">0:00' in shown and "Flight time left: 25:00" in shown
    assert "<td>go to &lt;/script&gt;&lt;img" in shown and "<img" not in shown
