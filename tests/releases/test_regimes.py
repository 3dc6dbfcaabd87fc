import subprocess
import sys
from typing import get_args

import grimp
import pytest

from alerts.letters.regimes import WORDING
from core.events.regimes import RegimeName
from core.law.regimes import regime_named
from solvwatch.reports.form import form_named
from tests.support.books import Books

BANK = ("core.events.bank", "core.law.solvv", "alerts.letters.bank", "solvwatch.bank")
REGISTERS = {"core.events.regimes", "core.law.regimes", "alerts.letters.regimes", "solvwatch.regimes"}


@pytest.mark.parametrize("name", get_args(RegimeName))
def test_a_regime_has_its_rules_its_letters_and_its_reports(name):
    assert (regime_named(name).name, Books(regime=name).close().regime) == (name, name)
    assert WORDING[name].duty_to_notify.startswith(form_named(name).retention.notice)


def test_only_the_files_that_register_the_bank_regime_import_it():
    graph = grimp.build_graph("core", "alerts", "streams", "solvwatch", cache_dir=None)
    inside = {*BANK, *(module for folder in BANK for module in graph.find_descendants(folder))}
    importers = set().union(*map(graph.find_modules_that_directly_import, inside))
    assert importers - inside <= REGISTERS


def test_assessing_a_cooperative_loads_no_rule_of_a_bank():
    program = """
import sys
from importlib.resources import files
from solvwatch.cli.app import app
book = files("solvwatch.demo") / "cooperative.jsonl"
app(["assess", str(book), "--date", "2026-03-20"], standalone_mode=False)
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()[-1].split()
    assert "core.law.wusolvv.calculation" in loaded
    assert {name for name in loaded if name.startswith("core.law.solvv.")} <= {"core.law.solvv.form"}
