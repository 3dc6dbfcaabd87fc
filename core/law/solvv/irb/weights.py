"""§§ 84 to 86, 97, 98, 104: the risk weight and the expected loss rate of each exposure."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import among
from core.events.bank.irb import DEBT, Holding, IrbClass, Slot
from core.law.solvv.irb import parameters
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.formulas import FULL_LOSS, SCALING_FACTOR, double_default_weight, risk_weight
from core.law.solvv.irb.parameters import as_floats

# Annex 1, tables 14 and 15: weight and loss rate below 2.5 years, then from 2.5 years.
_SLOTS = {
    Slot.STRONG: ((0.5, 0.0), (0.7, 0.004)),
    Slot.GOOD: ((0.7, 0.004), (0.9, 0.008)),
    Slot.SATISFACTORY: ((1.15, 0.028), (1.15, 0.028)),
    Slot.WEAK: ((2.5, 0.08), (2.5, 0.08)),
    Slot.DEFAULT: ((0.0, 0.5), (0.0, 0.5)),
}
_SIMPLE_EQUITY = {
    Holding.DIVERSIFIED_PRIVATE: (
        1.9,
        0.008,
        "§ 98 no. 1",
        Phrase("private equity in a diversified portfolio"),
    ),
    Holding.LISTED: (2.9, 0.008, "§ 98 no. 2", Phrase("listed equity")),
    Holding.OTHER: (3.7, 0.024, "§ 98 no. 3", Phrase("other equity")),
}


@dataclass(frozen=True)
class Weighing:
    """Exposures under one rule. A rate is a fraction: one for all of them, or one for each."""

    exposures: IrbExposures
    weight: Array | float
    loss: Array | float
    paragraph: str
    reason: Phrase
    is_dilution: bool = False

    def where(self, selection: Array) -> "Weighing":
        weight, loss = (r if isinstance(r, float) else r[selection] for r in (self.weight, self.loss))
        return replace(self, exposures=self.exposures.where(selection), weight=weight, loss=loss)


def _scaled_weight(some: IrbExposures) -> Array:
    return SCALING_FACTOR * risk_weight(some.irb_class, some.pd, some.lgd, some.maturity, some.turnover)


_SLOT_NAMES = {
    Slot.STRONG: Phrase("strong"),
    Slot.GOOD: Phrase("good"),
    Slot.SATISFACTORY: Phrase("satisfactory"),
    Slot.WEAK: Phrase("weak"),
    Slot.DEFAULT: Phrase.worded("default", "ausgefallen"),
}


def performing(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 86(1), 104(2)."""
    yield Weighing(
        some, _scaled_weight(some), some.pd * some.lgd, "§ 86(1)", Phrase("weight function × 1.06")
    )


def double_default(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 86(3), 104(7)."""
    weight = double_default_weight(some.pd, some.guarantor_pd, some.lgd, some.maturity, some.turnover)
    yield Weighing(some, SCALING_FACTOR * weight, 0.0, "§ 86(3)", Phrase("double default × 1.06"))


def defaulted(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 86(2), 104(2), (3)."""
    estimate = as_floats(some.rows.irb_best_estimate_loss)
    loss = np.where(some.own_lgd & ~np.isnan(estimate), estimate, some.lgd)
    yield Weighing(some, np.maximum(FULL_LOSS * (some.lgd - loss), 0), loss, "§ 86(2)", Phrase("in default"))


def slotted(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 97, 104(4)."""
    short = some.maturity < parameters.STANDARD_MATURITY
    terms = ((short, Phrase("under 2.5 years")), (~short, Phrase("2.5 years or more")))
    for slot, rates in _SLOTS.items():
        for (within, term), (weight, loss) in zip(terms, rates, strict=True):
            if (chosen := within & (some.slot == slot.code)).any():
                reason = Phrase("specialised lending, {slot}, {term}", slot=_SLOT_NAMES[slot], term=term)
                yield Weighing(some.where(chosen), weight, loss, "§ 97(1)", reason)


def simple_equity(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 98, 104(5) nos. 3 and 4."""
    holdings = np.where(some.rows.irb_holding > 0, some.rows.irb_holding, Holding.OTHER.code)
    for holding, terms in _SIMPLE_EQUITY.items():
        yield Weighing(some.where(holdings == holding.code), *terms)


def rated_equity(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 84(4) no. 1, 85(3) no. 2."""
    loss = some.pd * some.lgd
    weight = _scaled_weight(some) * np.where(some.rows.irb_no_default_data, 1.5, 1)
    yield Weighing(
        some, np.minimum(weight, FULL_LOSS * (1 - loss)), loss, "§ 84(4) no. 1", Phrase("equity by PD")
    )


def modelled_equity(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 84(4) no. 2, 100(7): not less than the lowest PD would give, with its expected loss."""
    lowest = replace(some, pd=parameters.minimum_pd(some.rows))
    floor = _scaled_weight(lowest) + FULL_LOSS * lowest.pd * lowest.lgd
    modelled = replace(some, exposure=some.rows.irb_model_loss.astype(object) * some.scale)
    above = FULL_LOSS * modelled.exposure.astype(float) >= floor * some.exposure.astype(float)
    yield Weighing(
        modelled.where(above), FULL_LOSS, 0.0, "§ 100(7)", Phrase("loss of an equity portfolio by model")
    )
    yield Weighing(
        some.where(~above), floor[~above], 0.0, "§ 84(4) no. 2b", Phrase("floor for modelled equity")
    )


def other_assets(some: IrbExposures) -> Iterator[Weighing]:
    """§§ 85(4), 104(6)."""
    yield Weighing(some.where(some.is_cash), 0.0, 0.0, "§ 85(4)", Phrase("cash or its equivalent"))
    yield Weighing(some.where(~some.is_cash), 1.0, 0.0, "§ 85(4)", Phrase("asset without a debtor"))


def with_dilution(credit: Weighing) -> Iterator[Weighing]:
    """§§ 71(2), 93(1) no. 2, 96(1) no. 3; its capital lowers the base of default risk, § 100(1) no. 3."""
    some = credit.exposures
    bought = some.rows.stating("irb_dilution_pd")
    if not len(bought):
        yield credit
        return
    rows = some.rows.where(bought)
    dilution = replace(
        some.where(bought),
        irb_class=np.full(len(rows), IrbClass.CORPORATE.code),
        pd=np.maximum(as_floats(rows.irb_dilution_pd), parameters.MINIMUM_PD),
        lgd=np.nan_to_num(as_floats(rows.irb_dilution_lgd), nan=parameters.DILUTION_LGD),
        maturity=np.ones(len(rows)),
    )
    weight = _scaled_weight(dilution)
    yield Weighing(
        dilution, weight, dilution.pd * dilution.lgd, "§ 71(2)", Phrase("dilution risk"), is_dilution=True
    )

    share, lowered = 1 - weight / FULL_LOSS * dilution.is_drawn, credit.where(bought)
    yield Weighing(
        lowered.exposures,
        lowered.weight * share,
        lowered.loss * share,
        f"{credit.paragraph}, § 100(1) no. 3",
        Phrase("{reason}, less the share held for dilution", reason=credit.reason),
    )
    yield credit.where(~given(some.rows.irb_dilution_pd))


def weighings(exposures: IrbExposures) -> Iterator[Weighing]:
    """§ 85: the first rule that fits."""
    debt, equity = among(exposures.irb_class, DEBT), exposures.irb_class == IrbClass.EQUITY.code
    left = np.ones(len(exposures), np.bool_)
    for applies, rule in (
        (equity & given(exposures.rows.irb_model_loss), modelled_equity),
        (equity & np.isnan(exposures.pd), simple_equity),
        (equity, rated_equity),
        (~debt, other_assets),
        (np.isnan(exposures.pd), slotted),
        (exposures.pd == 1, defaulted),
        (~np.isnan(exposures.guarantor_pd), double_default),
        (debt, performing),
    ):
        if (chosen := applies & left).any():
            left &= ~chosen
            for weighing in rule(exposures.where(chosen)):
                yield from (part for part in with_dilution(weighing) if len(part.exposures))
