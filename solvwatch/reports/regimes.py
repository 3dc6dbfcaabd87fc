"""The one place where a result's regime chooses its form."""

from core.basics.errors import Refused
from core.engine.result import Result
from solvwatch.reports.euebw import EUEBW
from solvwatch.reports.form import Form
from solvwatch.reports.solvv_summary import SUMMARY

FORMS = {"wusolvv": EUEBW, "solvv": SUMMARY}


def form_of(result: Result) -> Form:
    if result.regime not in FORMS:
        raise Refused(f"there is no report for the regime {result.regime!r}, only for {', '.join(FORMS)}")
    return FORMS[result.regime]
