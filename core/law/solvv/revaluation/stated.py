"""Figures that hang on prices but are stated, so that a shock can only name them."""

from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.events.bank.mitigation import AssetKind, ProtectionKind
from core.events.bank.netting import ModelExposure, NettingTerms
from core.law.common.ledger.derivatives import running_derivatives
from core.law.solvv.revaluation.worksheet import Worksheet

_KEEPS_MODEL = Phrase("The figures of the own risk model stay as they are stated")
_KEEPS_COLLATERAL = Phrase("Securities and gold held as collateral keep their stated value")
_KEEPS_EXPOSURE = Phrase("Risk positions and modelled exposures stay as they are stated")


def _name(sheet: Worksheet, reason: Phrase, rows: Rows) -> None:
    for place in range(len(rows)):
        sheet.leave_out(reason, rows.id_at(place))


def name_stated_figures(sheet: Worksheet) -> None:
    day, records = sheet.day, sheet.day.book.records
    if model := day.options.model_on(day.date):
        for risk in model.covers:
            sheet.leave_out(_KEEPS_MODEL, risk)
    held = day.book.rows("protection")
    is_priced = (held.kind == ProtectionKind.FINANCIAL.code) & (held.asset_kind != AssetKind.CASH.code)
    _name(sheet, _KEEPS_COLLATERAL, held.where(held.live & is_priced))
    for id, terms in records.every(NettingTerms).items():
        if any(each.asset.kind is not AssetKind.CASH for each in terms.received_collateral):
            sheet.leave_out(_KEEPS_COLLATERAL, id)
        if terms.collateral:
            sheet.leave_out(_KEEPS_EXPOSURE, id)
    for id in records.every(ModelExposure, day.ordinal):
        sheet.leave_out(_KEEPS_EXPOSURE, id)
    every = day.book.rows("trade")
    trades = running_derivatives(day, every.where(every.live)).rows
    _name(sheet, _KEEPS_EXPOSURE, trades.where(given(trades.risk_positions) | given(trades.effective_epe)))
