"""The thresholds as a measure. They follow from a few statements, so it is no sum of lines."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from core.basics.dates import ONE_DAY
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.findings import listed
from core.engine.lines import Doubt, Gap, Totals
from core.engine.measure import Measure
from core.engine.regime import Part
from core.engine.result import Figures, Finding, Institution
from core.events.institution import OperatingYear, OwnFunds
from core.law.common.evidence.of_book import own_funds_findings
from core.law.kwg import losses
from core.law.kwg.capital import initial_capital, liable_capital
from core.law.kwg.models import Name, State, Threshold, Thresholds

_COOPERATIVES = "wusolvv"


def _from_own_funds(day: Day, gaps: Sequence[Finding]) -> dict[Name, Threshold]:
    funds = day.book.records.latest(OwnFunds)
    capital = liable_capital(day, funds) if funds else None
    if funds is None or capital is None:
        reason = gaps[0].message if gaps else Phrase("The deducted securitisations cannot be valued.")
        return {
            name: Threshold.of(name, State.NOT_KNOWN, reason) for name in (*losses.PCT, Name.INITIAL_CAPITAL)
        }
    found = [losses.stated_loss(name, funds, capital) for name in losses.PCT]
    found.append(initial_capital(capital, day.options.initial_capital_floor))
    return {each.name: each.doubted(gaps[0].message) if gaps else each for each in found}


class _KwgThresholds(Measure[Thresholds]):
    name = "thresholds"
    model = Thresholds

    def is_on(self, day: Day) -> bool:
        options = day.options
        implied = bool(options.liquidity) or options.initial_capital_floor is not None
        is_chosen = implied if options.kwg_thresholds is None else options.kwg_thresholds
        return is_chosen and options.regime == _COOPERATIVES

    def of(self, day: Day) -> Thresholds:
        if day.options.regime != _COOPERATIVES:
            raise Refused(Phrase("the thresholds of the KWG are built for housing cooperatives only"))
        findings = list(own_funds_findings(day))
        found = _from_own_funds(day, listed(findings, Gap))
        years = {year.year: year for year in day.book.records.newest_first(OperatingYear)}
        last = (day.date + ONE_DAY).year - 1
        for name in losses.PCT:
            found[name] = losses.single_loss(found[name], losses.last_years_loss(name, years.get(last)))
        found[Name.THREE_YEARS] = run = losses.three_years(years, last)
        if found[Name.INITIAL_CAPITAL].state is State.NOT_KNOWN and not listed(findings, Gap):
            findings.append(Gap("own_funds", found[Name.INITIAL_CAPITAL].message, "deduction_unknown"))
        if run.state is State.NOT_KNOWN:
            findings.append(Gap("operating_year", run.message, "net_loss_missing"))
        return Thresholds(
            entity=day.entity,
            date=day.date,
            institution=Institution.of(day.entity, day.statement),
            thresholds=[found[name] for name in Name],
            gaps=listed(findings, Gap),
            warnings=listed(findings, Doubt),
        )

    def with_gaps(self, result: Thresholds, gaps: Sequence[Finding], *, first: bool = True) -> Thresholds:
        """A record that is missing may be the very statement that crosses one."""
        if not gaps:
            return result
        doubted = [each.doubted(gaps[0].message) for each in result.thresholds]
        return super().with_gaps(result.model_copy(update={"thresholds": doubted}), gaps, first=first)

    def figures(self, result: Thresholds) -> Figures:
        return {
            f"{each.name}{ending}": figure
            for each in result.thresholds
            if each.name is not Name.THREE_YEARS
            for ending, figure in (("", each.amount), (":limit", each.limit))
        }

    def parts(self, day: Day, totals: Totals, result: Thresholds) -> Iterator[Part]:
        for row, figure in self.figures(result).items():
            each = result.named(Name(row.partition(":")[0]))
            cents = None if figure is None else Fraction(figure) * 100
            yield Part(row, cents, each.paragraph.english, each.message)


THRESHOLDS = _KwgThresholds()
