from typing import get_args

import pytest

from alerts.letters.backtest import CITATIONS
from alerts.letters.regimes import WORDING
from core.events.institution import Entity
from core.law.regimes import regime_named
from solvwatch.reports.regimes import FORMS
from solvwatch.reports.retention import RETENTION
from tests.support.books import Books


@pytest.mark.parametrize("name", get_args(Entity.model_fields["regime"].annotation))
def test_a_regime_has_its_rules_its_letters_and_its_reports(name):
    assert (regime_named(name).name, Books(regime=name).close().regime) == (name, name)
    assert name in WORDING.keys() & CITATIONS.keys() & FORMS.keys() & RETENTION.keys()
