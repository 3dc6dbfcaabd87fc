"""§§ 24, 48 to 50: positions under the standardised approach."""

from collections.abc import Iterator

from core.book.rows import Rows
from core.engine.choice import Choice
from core.engine.lines import Lines
from core.engine.treatments import Factor
from core.law.common.credit import position_lines as shared_lines
from core.law.common.credit import position_weights as shared
from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.position_weights import assessment_base
from core.law.common.ledger.balances import Positions
from core.law.solvv.standardised.rules import RULES, rules_of

__all__ = ["assessment_base", "conversion_factors", "position_lines", "position_weights"]


def position_weights(positions: Positions) -> Weights:
    """Of the part that no mortgage covers."""
    return shared.position_weights(rules_of(positions.day), positions)


def conversion_factors(rows: Rows) -> Choice[Factor]:
    """Annex 9 nos. 25 to 29 has the same factors."""
    return shared.conversion_factors(RULES, rows)


def position_lines(positions: Positions) -> Iterator[Lines]:
    return shared_lines.position_lines(rules_of(positions.day), positions)
