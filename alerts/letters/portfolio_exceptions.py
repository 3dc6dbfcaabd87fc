"""The size and the reason of an exception in a portfolio of other market risk."""

from collections.abc import Iterator

from alerts.basics import german
from alerts.basics.plain_text import clipped, one_line
from alerts.letters.parts import Figure
from core.engine.backtest import PortfolioException, PriceMove

MOVES_LISTED = 10
LONGEST_PORTFOLIO = 30
FINDING = (
    "Der Wertverlust des Vortagsbestands übersteigt den durch die Quadratwurzel aus Zehn dividierten "
    "Anrechnungsbetrag des Vortags (Grenze)."
)


def figures(exception: PortfolioException) -> Iterator[Figure]:
    portfolio = clipped(one_line(exception.portfolio), LONGEST_PORTFOLIO)
    yield Figure(f"Portfolio {portfolio}: Wertverlust", german.euros(exception.loss), is_total=True)
    yield Figure("Marktwert am Vortag", german.euros(exception.previous_value))
    yield Figure("Marktwert desselben Bestands zu den neuen Preisen", german.euros(exception.value))
    yield Figure("Anrechnungsbetrag des Vortags", german.euros(exception.previous_charge))
    yield Figure("Grenze", german.euros(exception.limit))
    yield Figure("Überschreitung der Grenze", german.euros(exception.excess), is_total=True)


def reason(exception: PortfolioException) -> str:
    moves = [_move(move) for move in exception.moves[:MOVES_LISTED]]
    if more := exception.moves[MOVES_LISTED:]:
        moves.append(f"weitere Basiswerte: {len(more)}")
    return (
        f"Grund der Ausnahme im Portfolio {one_line(exception.portfolio)} sind nach unseren Daten diese "
        f"Preisänderungen vom {german.date(exception.previous_price_date)} zum "
        f"{german.date(exception.price_date)}: {'; '.join(moves)}."
    )


def _move(move: PriceMove) -> str:
    rate = "" if move.currency == move.previous_currency == "EUR" else " einschließlich Wechselkurs"
    return (
        f"{one_line(move.instrument)} von {german.price(move.previous_price, move.previous_currency)} auf "
        f"{german.price(move.price, move.currency)} (Wertänderung{rate} {german.euros(move.effect)})"
    )
