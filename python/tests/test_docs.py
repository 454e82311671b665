"""The Python in the README and the docs runs as it stands, page by page."""

import re

import pytest
from support import ROOT

PAGES = {
    page.name: "\n".join(blocks)
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
    if (blocks := re.findall(r"^```python\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE))
}


def test_the_guides_have_examples():
    assert PAGES.keys() >= {"README.md", "guide.md", "levels.md", "points.md", "python.md"}


@pytest.mark.filterwarnings("ignore::ganc.GancWarning")
@pytest.mark.parametrize("page", PAGES)
def test_a_page_runs(page, deployment, tmp_path, monkeypatch, capsys):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    for name, value in {"GANC_URL": deployment.url, "GANC_KEY": deployment.write, "MPLBACKEND": "agg"}.items():
        monkeypatch.setenv(name, value)
    exec(compile(PAGES[page], page, "exec"), {})  # noqa: S102
    printed = capsys.readouterr().out
    # What a page says is so, it prints as True.
    assert printed and not re.search(r"^False\b", printed, re.MULTILINE)
