"""§ 4(2) no. 1: what a traded position states for credit risk does not count."""

from collections.abc import Iterator

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.lines import Doubt, Lines, noted_once
from core.events.vocabulary import Kind


def unused_field_lines(traded: Rows) -> Iterator[Lines]:
    """One warning for each field, however many positions state it."""
    repo = Phrase("State the cash side of a repo in the banking book, where it bears its counterparty risk")
    for field, stated, advice in (
        ("irb", traded.irb, Phrase("For specific risk, state trading_terms.internal_step")),
        ("netting_set", traded.netting_set > 0, Phrase("They net with nothing in the set")),
        ("lent_asset", traded.lent_asset, repo),
        ("mortgage", traded.mortgage, Phrase("It does not lower specific risk")),
        ("unpaid_amount", traded.unpaid_amount > 0, Phrase("State what is unpaid as a position of its own")),
        (
            "deduct",
            traded.deduct & (traded.kind != Kind.SECURITISATION.code),
            Phrase("State a deducted holding in tiers.deducted_holdings instead"),
        ),
    ):
        if stated.any():
            message = Phrase(
                "Trading-book positions state {field}, which is not used there. {advice}.",
                field=field,
                advice=advice,
            )
            yield from noted_once(traded.where(stated), Doubt(f"book:{field}", message, "option_ignored"))
