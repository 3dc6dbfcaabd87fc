"""Ties what the bank's paragraph table marks as not built to the tests that say what happens instead."""

import re

from tests.support.places import ROOT

_ROW = re.compile(r"\| ((\d+)[a-z]?)\b.*not built")
_CASE = re.compile(r"test_((?:\d+[a-z]?_)+)")


def marked_not_built():
    """Each such row's first paragraph, and its number without a letter."""
    lines = (ROOT / "docs/bank/paragraphs.md").read_text(encoding="utf-8").splitlines()
    return [(row[1], int(row[2])) for row in map(_ROW.match, lines) if row]


def without_a_case(names, numbers):
    """A test is a case for the paragraphs that its name begins with, as in `test_12_171a_what_holds`."""
    held = {paragraph for case in map(_CASE.match, names) if case for paragraph in case[1].split("_")}
    marked = [paragraph for paragraph, number in marked_not_built() if number in numbers]
    assert marked
    return [paragraph for paragraph in marked if paragraph not in held]
