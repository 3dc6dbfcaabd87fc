"""Margin as text."""

from collections.abc import Sequence
from decimal import Decimal

from core.law.margin.models import Margin, MarginLine
from solvwatch.cli.answers.day_book import say_findings
from solvwatch.cli.basics.output import number, percent, say, say_table
from solvwatch.files.crif.margin import CrifMargin


def say_margin(found: Margin | CrifMargin, explained: bool) -> None:
    say(f"Margin on {found.date}, in {found.currency}")
    say()
    if not found.netting_sets:
        say("There are no netting sets.")
    elif isinstance(found, Margin):
        _say_calls(found)
    else:
        _say_schedule(found)
    if explained:
        _say_lines(found.netting_sets[0].lines)
    say_findings(found.gaps, found.warnings)


def _say_schedule(found: CrifMargin) -> None:
    rows = [
        (each.id, name, side.regulation or "-", number(side.gross_margin), str(side.ngr), number(amount))
        for each in found.netting_sets
        for name, side, amount in (
            ("collect", each.schedule_collect, each.collect),
            ("post", each.schedule_post, each.post),
        )
    ]
    say_table([("Netting set", "Side", "Regulation", "Gross", "NGR", "Initial margin"), *rows], "<<<>>>")


def _say_calls(found: Margin) -> None:
    heading = ("Netting set", "Scope", "Schedule: collect", "post", "To receive", "To deliver", "Due by")
    calls = [
        (
            each.id,
            each.scope.replace("_", " "),
            *map(number, (each.collect, each.post, each.to_receive, each.to_deliver)),
            str(each.call_due_by or ""),
        )
        for each in found.netting_sets
    ]
    say_table([heading, *calls], "<<>>>><")
    balances = [
        (each.id, name, *map(number, (balance.due, balance.held, balance.transfer)))
        for each in found.netting_sets
        for name, balance in (
            ("variation", each.variation),
            ("initial, to collect", each.initial_collect),
            ("initial, to post", each.initial_post),
        )
    ]
    say()
    say_table([("Netting set", "Margin", "Due", "Held", "Difference"), *balances], "<<>>>")
    if groups := [(g.id, number(g.threshold), number(g.used), percent(g.used_pct)) for g in found.groups]:
        say()
        say_table([("Group", "Threshold", "Used", "Share"), *groups], "<>>>")


def _say_lines(lines: Sequence[MarginLine]) -> None:
    rows = [
        (
            line.part.replace("_", " "),
            line.subject,
            _amount(line.base),
            "" if line.pct is None else f"{line.pct.normalize():f} %",
            _amount(line.amount),
            line.requirement,
            line.reason,
        )
        for line in lines
    ]
    say()
    say_table([("Part", "Subject", "Base", "Rate", "Amount", "Rule", "Reason"), *rows], "<<>>><<")


def _amount(value: Decimal | None) -> str:
    return "" if value is None else number(value)
