"""The rows of LV 1 in words that stand alone, since the page leaves out headings and rows of zeros."""

from core.engine.regime import FormRow
from core.law.liqv.form import LV1, MEANS, OBLIGATIONS, Row

_TOTALS = (MEANS, OBLIGATIONS)
_HEADING_OF = {part: row for row in LV1 if row.number not in _TOTALS for part in row.adds}


def _under_its_headings(row: Row) -> str:
    heading = _HEADING_OF.get(row.number)
    return f"{_under_its_headings(heading)}: {row.label_de}" if heading else row.label_de


def _worded(row: Row) -> FormRow:
    if row.within:
        return FormRow(row.number, f"darunter: {row.label_de}", f"Of which: {row.label_en}")
    return FormRow(row.number, _under_its_headings(row), row.label_en)


LV1_LABELS = [_worded(row) for row in LV1 if row.is_detail or row.number in _TOTALS]
