"""What the letter about a back-test says: each exception, its size and its reason."""

from alerts.basics import german
from alerts.basics.messages import BacktestChange, BacktestNotice
from alerts.letters import model_exceptions, portfolio_exceptions
from alerts.letters.parts import Figure
from alerts.letters.regimes import wording_for
from alerts.letters.wording import Citations
from core.engine.backtest import ModelException, PortfolioException


def _cited(notice: BacktestNotice) -> Citations:
    return wording_for(notice.close).backtest


def _of_portfolios(notice: BacktestNotice) -> list[PortfolioException]:
    return [each for each in notice.exceptions if isinstance(each, PortfolioException)]


def _of_model(notice: BacktestNotice, *states: str) -> list[ModelException]:
    found = (each for each in notice.exceptions if isinstance(each, ModelException))
    return [each for each in found if not states or each.state in states]


def _standing(notice: BacktestNotice) -> list[ModelException]:
    return _of_model(notice, "new", "altered")


def _paragraphs(notice: BacktestNotice) -> str:
    cited = _cited(notice)
    used = {cited.portfolios: _of_portfolios(notice), model_exceptions.PARAGRAPH: _of_model(notice)}
    return " und ".join(paragraph for paragraph, found in used.items() if found) or cited.any_backtest


def subject(notice: BacktestNotice) -> list[str]:
    if notice.restatement is BacktestChange.REMOVED:
        title = "Rücknahme der Unterrichtung"
    elif notice.restatement is BacktestChange.ALTERED or not (
        _of_portfolios(notice) or _of_model(notice, "new")
    ):
        title = "Berichtigung der Unterrichtung"
    else:
        title = "Unterrichtung"
    when = ", Stand" if _of_model(notice) else " am"
    return [
        f"{title} nach {_paragraphs(notice)} {_cited(notice).law}",
        f"Ausnahme im täglichen Rückvergleich{when} {german.date(notice.date)}",
    ]


def _duty(notice: BacktestNotice) -> str:
    findings = {
        portfolio_exceptions.FINDING: _of_portfolios(notice),
        model_exceptions.FINDING: _standing(notice),
    }
    found = [finding for finding, exceptions in findings.items() if exceptions]
    what = "eine Ausnahme" if found else "eine Berichtigung"
    if (standing := len(_standing(notice))) and standing + len(_of_portfolios(notice)) > 1:
        what = "Ausnahmen"
    duty = (
        f"{_paragraphs(notice)} der {_cited(notice).law_in_full} unterrichten wir Sie über "
        f"{what} im Rückvergleich zum Geschäftsschluss am {german.date(notice.date)}."
    )
    return " ".join([duty, *found])


def opening(notice: BacktestNotice) -> list[str]:
    date, earlier = german.date(notice.date), notice.refers_to
    dated = f"vom {german.date_of(earlier.issued_at)}" if earlier else ""
    if notice.restatement is BacktestChange.REMOVED:
        nothing = _cited(notice).nothing_left
        return [
            f"wir nehmen unsere Unterrichtung {dated} zurück.",
            f"Nach erneuter Berechnung ergibt der Rückvergleich für den {date} {nothing}.",
        ]
    amendments = model_exceptions.amendments(_of_model(notice))
    if notice.restatement is None:
        return [f"gemäß {_duty(notice)}", *amendments]
    if notice.restatement is BacktestChange.ALTERED:
        lead = f"wir berichtigen nach erneuter Berechnung unsere Unterrichtung {dated}."
        lead += " Dieses Schreiben tritt an ihre Stelle." if _of_model(notice) else ""
    elif earlier:
        lead = f"an unserer Rücknahme {dated} halten wir nach erneuter Berechnung nicht fest."
    else:
        what = "das Folgende" if _of_model(notice) else "die folgende Ausnahme"
        lead = f"{what} hat sich erst bei erneuter Berechnung ergeben."
    return [lead, f"Gemäß {_duty(notice)}", *amendments]


def figures(notice: BacktestNotice) -> list[Figure]:
    return [
        *model_exceptions.figures(_standing(notice)),
        *(figure for each in _of_portfolios(notice) for figure in portfolio_exceptions.figures(each)),
    ]


def remarks(notice: BacktestNotice) -> list[str]:
    reasons = [
        *model_exceptions.reasons(_standing(notice)),
        *map(portfolio_exceptions.reason, _of_portfolios(notice)),
    ]
    room = f"Ergänzende Angaben {_cited(notice).board} zum Grund der Ausnahme:"
    return [*reasons, room, *["_" * 78] * 3] if reasons else []
