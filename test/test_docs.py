import re

import pytest
from support import ROOT

from tacitsar_ros import __version__
from tools import settings_page


def test_the_settings_page_is_current():
    assert settings_page.PAGE.read_text() == settings_page.page(), (
        "run python3 -m tools.settings_page"
    )


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_ros_and_pip_agree_on_the_version():
    assert f"<version>{__version__}</version>" in (ROOT / "package.xml").read_text()
