"""Netting as text."""

from core.basics.language import Phrase
from core.law.netting.result import Exposure, FlowLine, Netting, NettingSet, TradeLine
from solvwatch.cli.answers.day_book import say_findings
from solvwatch.cli.basics.output import euros, number, say, say_table

_HEADING = ("Netting set", "NGR", "Gross cost", "Net cost", "Gross add-on", "Net add-on", "Credit equivalent")


def say_netting(found: Netting, explained: bool) -> None:
    say(f"Netting on {found.date}, in EUR ({found.method}, {found.ratio}, {found.weights})")
    say()
    rows = [
        (each.id, "-" if each.applied_ngr is None else str(each.applied_ngr), *_figures(each))
        for each in found.sets
    ]
    if found.outside.trades and not explained:
        rows.append(("(in no set)", "-", *_figures(found.outside)))
    say_table([_HEADING, *rows], "<>>>>>>")
    say()
    for each in found.sets:
        if explained or not each.recognised:
            say(
                f"{each.id} "
                + (Phrase("is netted") if each.recognised else Phrase("stays gross"))
                + ": "
                + each.reason
            )
    if explained:
        _say_lines(found.sets[0])
    else:
        say(f"Credit equivalent: {euros(found.credit_equivalent)}")
    say_findings(found.gaps, found.warnings)


def _figures(of: Exposure) -> list[str]:
    costs = of.gross_replacement_cost, of.net_replacement_cost
    return [number(amount) for amount in (*costs, of.gross_add_on, of.net_add_on, of.credit_equivalent)]


def _add_on(line: TradeLine | FlowLine) -> tuple[str, ...]:
    return f"{line.factor_pct} %", number(line.add_on), line.paragraph, line.reason


def _say_lines(of: NettingSet) -> None:
    trades = [(t.id, number(t.notional), number(t.market_value), *_add_on(t)) for t in of.trades]
    flows = [(f.currency, str(f.value_date), number(f.net_amount), *_add_on(f)) for f in of.flows]
    for heading, rows in (
        (("Trade", "Notional", "Market value"), trades),
        (("Currency", "Value date", "Net flow"), flows),
    ):
        if rows:
            say()
            say_table([(*heading, "Factor", "Add-on", "Rule", "Reason"), *rows], "<>>>><<")
