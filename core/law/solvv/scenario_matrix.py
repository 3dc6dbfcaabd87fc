"""§ 311: the scenario matrix."""

from core.basics.exact import Mask
from core.book.rows import Rows, among
from core.events.vocabulary import Kind

_SECURITIES = frozenset({Kind.BOND, Kind.COVERED_BOND, Kind.SECURITISATION, Kind.EQUITY, Kind.FUND_SHARE})


def is_security(positions: Rows) -> Mask:
    return among(positions.kind, _SECURITIES)


def in_scenario_matrix(rows: Rows) -> Mask:
    """§ 308(3): the options and hedged items that leave general market risk. Specific risk stays."""
    return rows.scenario
