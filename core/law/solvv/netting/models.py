"""§§ 215(2), 217, 223: amounts from a bank's approved model."""

from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.events.bank.netting import ExposureMethod, ModelExposure
from core.law.solvv.netting.sets import Net, NettingSet

ALPHA = Fraction("1.4")


def uses_internal_model(netting_set: NettingSet) -> bool:
    """§ 222(3) and (4) let a set stay outside."""
    terms = netting_set.terms
    chosen = netting_set.day.options.exposure_method is ExposureMethod.INTERNAL_MODEL
    return chosen and not (terms and terms.outside_model)


def stated_by_model(netting_set: NettingSet) -> ModelExposure | None:
    day = netting_set.day
    stated = day.book.records.latest(ModelExposure, netting_set.id)
    if stated is None or stated.date > day.date:
        return None
    if day.calendar.business_days_after(stated.date.toordinal(), day.date) > 1:
        netting_set.note(
            Doubt, Phrase("has a model_exposure of {date}", date=stated.date), "stale_model_figure"
        )
    return stated


def times_alpha(day: Day, effective_epe: Fraction | int) -> Net:
    """§ 223(2) and (7)."""
    alpha = day.options.imm_alpha
    return Net(
        Fraction(alpha or ALPHA) * effective_epe,
        "§ 223",
        Phrase("{alpha} × the effective EPE", alpha=alpha or float(ALPHA)),
    )


def internal_model(netting_set: NettingSet) -> Net | None:
    """None, and a gap, where the model's amount is missing."""
    stated = stated_by_model(netting_set)
    if stated is None or stated.effective_epe is None:
        netting_set.note(Gap, Phrase("lacks a model_exposure with effective_epe"), "netting_input_missing")
        return None
    return times_alpha(netting_set.day, to_cents(stated.effective_epe))
