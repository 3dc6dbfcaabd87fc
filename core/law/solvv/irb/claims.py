"""§§ 71, 100, 105: the positions and derivatives that state `irb`."""

from collections.abc import Iterator

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import always
from core.engine.lines import Lines
from core.engine.treatments import Charged, Factor
from core.events.bank.irb import DEBT
from core.events.vocabulary import Sector
from core.law.common.credit.derivative_lines import claims_among, uses_original_exposure
from core.law.common.credit.position_lines import is_our_risk
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.form import Row
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.findings import input_findings, position_findings
from core.law.solvv.irb.lines import irb_lines
from core.law.solvv.irb.parameters import CLEARED
from core.law.solvv.trades import behind_lines, derivative_add_ons

_PROVISIONS = Charged(Row.IRB_PROVISIONS, 100, "§ 105", Phrase("provisions, set against the expected loss"))
_REPLACEMENT_COST = Factor(100, "§§ 19, 100(3)", Phrase("positive market value"))


def provision_lines(positions: Positions) -> Iterator[Lines]:
    """§ 105. General reserves count as own funds, so its sentence 3 leaves them out."""
    rows = positions.rows
    rows = rows.where(among(rows.irb_exposure_class, DEBT) & (rows.provisions > 0))
    if len(rows):
        yield Lines(rows, always(_PROVISIONS, len(rows)), rows.provisions, rows.currency)


def position_lines(positions: Positions, set_maturity: Array | None = None) -> Iterator[Lines]:
    ours = positions.where(at_risk := is_our_risk(positions))
    exposures = IrbExposures.of_positions(ours)
    if set_maturity is not None:
        exposures = exposures.in_sets(set_maturity[at_risk])
    yield from irb_lines(exposures)
    yield from behind_lines(ours.day, ours.rows, exposures.exposure)
    yield from provision_lines(ours)
    yield from position_findings(ours)


def derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    """§ 100(3), (10): the base of § 17, weighted as a claim on the counterparty."""
    day = derivatives.day
    yield from input_findings(day, derivatives.rows)
    yield from behind_lines(day, derivatives.rows, derivatives.notional)
    claims = claims_among(derivatives)
    if not len(claims):
        return
    cleared = claims.rows.follow("counterparty").sector == Sector.CENTRAL_COUNTERPARTY.code
    amount, factors = derivative_add_ons(claims)
    factors = factors.replacing(cleared, always(CLEARED, int(cleared.sum())))
    yield from irb_lines(IrbExposures.of_derivatives(claims, amount, factors))
    gains = claims.where(~uses_original_exposure(claims) & ~cleared & (claims.market_value > 0))
    in_full = always(_REPLACEMENT_COST, len(gains))
    yield from irb_lines(IrbExposures.of_derivatives(gains, gains.market_value, in_full))
