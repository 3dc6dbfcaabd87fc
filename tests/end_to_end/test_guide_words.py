import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_what_the_german_guide_prints_in_bold_stands_on_the_page():
    page = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "solvwatch/page").rglob("*.js"))
    guide = (ROOT / "docs/anleitung.md").read_text(encoding="utf-8")
    words = set(re.findall(r"\*\*(.+?)\*\*", guide))
    assert len(words) > 40
    assert [each for each in words if not re.search(f'["`]{re.escape(each)}', page)] == []
