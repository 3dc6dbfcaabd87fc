import json
import tomllib

import pytest

from core.engine.result import Finding
from core.engine.rules_version import RULES
from streams.closing.restatements import differences
from tests.alerts.closes import close
from tests.support.places import ROOT
from tests.support.rules_record import RECORD, current


def test_results_change_only_with_the_version_of_the_rules():
    assert RECORD.exists(), "record the new rules with `python -m tests.support.rules_record`"
    recorded, found = json.loads(RECORD.read_text()), current()
    changed = [case for case, digest in recorded.items() if found.get(case) != digest]
    assert changed == [], (
        "results differ: raise RULES in core/engine/rules_version.py; see docs/maintainer/extending.md"
    )


def test_the_rules_are_named_after_this_release_or_an_earlier_one():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert [*map(int, RULES.split("."))] <= [*map(int, project["version"].split("."))]


@pytest.mark.parametrize(
    ("old", "new", "differs"),
    [
        ([("a", "stale")], [("a", "stale")], False),
        ([("a", None)], [("a", "stale")], False),
        ([("a", "stale"), ("b", "lost")], [("b", "lost"), ("a", "stale")], False),
        ([("a", "stale")], [("a", "lost")], True),
        ([("a", None)], [("b", None)], True),
        ([("a", None), ("b", "stale")], [("a", None), ("b", "lost")], True),
    ],
)
def test_findings_are_compared_by_subject_and_code(old, new, differs):
    before, after = (
        close().model_copy(
            update={"gaps": [Finding(subject=subject, code=code, message=words) for subject, code in found]}
        )
        for found, words in ((old, "These words."), (new, "Other words."))
    )
    assert any(differences(before, after)) is differs
