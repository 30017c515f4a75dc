import re
from collections import Counter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "orbital_defense"


def test_no_class_name_means_two_things():
    sources = (path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    names = Counter(x for text in sources for x in re.findall(r"^class (\w+)", text, re.MULTILINE))
    assert len(names) > 100
    assert [name for name, uses in names.items() if uses > 1] == []
