"""A bank's own funds, beyond the fields that it shares with a cooperative, and what they must cover."""

from core.events.envelope import Part
from core.events.fields import ZERO, Flag, UnsignedMoney


class Tiers(Part):
    """The parts of KWG § 10, each in full and before any limit."""

    preference_shares: UnsignedMoney = ZERO
    minority_interests: UnsignedMoney = ZERO
    innovative_instruments: UnsignedMoney = ZERO
    tier2: UnsignedMoney = ZERO
    subordinated_debt: UnsignedMoney = ZERO
    tier3: UnsignedMoney = ZERO
    deducted_holdings: UnsignedMoney = ZERO
    general_risk_fund: UnsignedMoney = ZERO
    loans_to_owners: UnsignedMoney = ZERO
    securitisation_gains: UnsignedMoney = ZERO
    perpetual_hybrids: UnsignedMoney = ZERO
    convertible_hybrids: UnsignedMoney = ZERO
    reinvestment_reserves: UnsignedMoney = ZERO
    unrealised_reserves: UnsignedMoney = ZERO
    maturing_subordinated_debt: UnsignedMoney = ZERO
    members_liability: UnsignedMoney = ZERO
    small_holdings: UnsignedMoney = ZERO
    backed_excesses: UnsignedMoney = ZERO
    tier3_backed_excesses: UnsignedMoney = ZERO
    illiquid_assets: UnsignedMoney | None = None
    """With the losses of subsidiaries. Stating it, even as 0, chooses the deduction of KWG § 10(2c)."""


class OnOwnFunds(Part):
    tiers: Tiers | None = None
    floor_basis: UnsignedMoney | None = None
    """SolvV § 339(3) to (5b): the whole comparison amount, before the year's percentage."""


class OnEntity(Part):
    overhead_requirement: UnsignedMoney | None = None
    """The amount of KWG § 10(9). Stating it makes the entity a firm under SolvV § 2(4)."""
    securities_firm: Flag = False
    """A Wertpapierhandelsunternehmen, whose tier 3 has the lower limit of KWG § 10(2c) sentence 3."""
