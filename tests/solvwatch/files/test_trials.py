"""Invented, model-made inputs that are easy to misread, each with its right answer in `trials.json`."""

import json
from functools import reduce

import pytest

from tests.support.places import ROOT
from tests.support.service import solvwatch

TRIALS = ROOT / "tests" / "trials"
REFUSED = 2


def trials():
    for listing in sorted(TRIALS.glob("*/trials.json")):
        for trial in json.loads(listing.read_text("utf-8")):
            yield pytest.param(listing.parent, trial, id=f"{listing.parent.name}: {trial['args']}")


def field(answer, path):
    return reduce(
        lambda part, key: part[int(key) if isinstance(part, list) else key], path.split("."), answer
    )


@pytest.mark.parametrize(("folder", "trial"), list(trials()))
def test_trial(folder, trial):
    arguments = [folder / word if (folder / word).is_file() else word for word in trial["args"].split()]
    run = solvwatch(*arguments, "--json")
    assert trial.get("says", "") in (run.stdout + run.stderr).replace(str(folder), "")
    if trial.get("refused") or (trial.get("or_refused") and run.returncode == REFUSED):
        assert run.returncode == REFUSED
        return
    assert run.returncode in (0, 3, 4), run.stderr
    answer = json.loads(run.stdout)
    for path, right in trial.get("expect", {}).items():
        assert field(answer, path) in (right if isinstance(right, list) else [right]), trial["why"]
    for kind in ("gap", "warning"):
        if kind in trial:
            assert trial[kind] in [finding["code"] for finding in answer[f"{kind}s"]], trial["why"]
