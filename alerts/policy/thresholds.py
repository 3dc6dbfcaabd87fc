"""Which alerts on the thresholds of the KWG are due. None of them is a notice: a person files that."""

from alerts.basics.messages import AlertKind
from alerts.policy.states import Alerting, Announced, News
from core.basics.language import Phrase
from core.law.kwg.measure import THRESHOLDS
from core.law.kwg.models import Name, State, Threshold, Thresholds

_KINDS = {
    Name.LOSS: AlertKind.KWG_LOSS,
    Name.INITIAL_CAPITAL: AlertKind.KWG_INITIAL_CAPITAL,
    Name.HALF_LOST: AlertKind.KWG_LICENCE,
    Name.THREE_YEARS: AlertKind.KWG_LICENCE,
}
_NOTIFY = Phrase(
    "Check it, and notify BaFin and the Bundesbank without delay. A draft of the letter is ready; "
    "the monitor does not send it."
)
_LICENCE = Phrase("BaFin may withdraw the licence on this ground. Tell the board at once.")


class Crossings(Announced):
    crossed: dict[Name, int] = {}  # noqa: RUF012
    """Each with the last year whose loss its alert covers."""


def _announcement(threshold: Threshold) -> News:
    heading = threshold.title + " (" + threshold.paragraph + ")."
    message = Phrase.joined(
        " ", (heading, threshold.message, _NOTIFY if threshold.needs_notice else _LICENCE)
    )
    return News(_KINDS[threshold.name], message, threshold=threshold)


def _news(result: Thresholds, before: Crossings) -> tuple[Crossings, list[News]]:
    """A missing input ends no crossing. A later year's own loss is a new one, even if the old one stands."""
    crossed, news = dict(before.crossed), []
    for each in result.thresholds:
        if each.state is State.CLEAR:
            crossed.pop(each.name, None)
        elif each.is_crossed:
            year, covered = each.year or result.date.year - 1, crossed.get(each.name)
            if covered is None or (each.year or 0) > covered:
                news.append(_announcement(each))
                covered = year
            crossed[each.name] = min(covered, year)
    return Crossings(crossed=crossed), news


_FAILURE = Phrase("The thresholds of the KWG cannot be checked, so no crossing is announced. See the log.")
THRESHOLD_ALERTS = Alerting(THRESHOLDS, Crossings, _news, News(AlertKind.KWG_FAILED, _FAILURE))
