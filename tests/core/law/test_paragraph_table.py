"""The pages that map a regulation's paragraphs to code and tests."""

import ast
import re
from functools import cache

import pytest

from tests.support.places import ROOT

LETTERED = {171: "a", 317: "a", 318: "abcde"}
PARAGRAPHS_BY_PAGE = {
    "docs/auditor/paragraphs.md": [str(number) for number in range(1, 70)],
    "docs/bank/paragraphs.md": [
        f"{number}{letter}" for number in range(1, 341) for letter in ("", *LETTERED.get(number, ""))
    ],
}
WITHOUT_A_FUNCTION = re.compile(r"(supervisor's )?duty(; not built: .+)?|not built: .+|repealed")

each_page = pytest.mark.parametrize("page", PARAGRAPHS_BY_PAGE)


def table(page):
    """The rows before the first section, as (paragraph or range, subject, function, test)."""
    lines = (ROOT / page).read_text(encoding="utf-8").partition("\n## ")[0].splitlines()
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines if line.startswith("|")]
    return rows[2:]


def references(text):
    return re.findall(r"`([^`]+?)::([^`]+)`", text)


@cache
def defined_in(path):
    def names(body, prefix):
        for node in body:
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
                yield prefix + node.name
            if isinstance(node, ast.Assign):
                yield from (prefix + each.id for each in node.targets if isinstance(each, ast.Name))
            if isinstance(node, ast.ClassDef):
                yield from names(node.body, f"{prefix}{node.name}.")

    file = ROOT / path
    return set(names(ast.parse(file.read_bytes()).body, "")) if file.is_file() else set()


@each_page
def test_every_paragraph_is_listed_once_and_in_order(page):
    paragraphs, listed = PARAGRAPHS_BY_PAGE[page], []
    for row in table(page):
        ends = row[0].split("\N{EN DASH}")
        listed += paragraphs[paragraphs.index(ends[0]) : paragraphs.index(ends[-1]) + 1]
    assert listed == paragraphs


@each_page
def test_every_paragraph_has_a_function_and_a_test_or_says_why_not(page):
    for paragraph, _, functions, tests in table(page):
        if not WITHOUT_A_FUNCTION.fullmatch(functions):
            assert references(functions), paragraph
            assert references(tests), paragraph
        assert not any(path.startswith("tests/") for path, _ in references(functions)), paragraph
        assert all(
            path.startswith("tests/") and name.startswith("test_") for path, name in references(tests)
        ), paragraph


@each_page
def test_every_reference_names_something_that_exists(page):
    cited = references((ROOT / page).read_text(encoding="utf-8"))
    assert [f"{path}::{name}" for path, name in cited if name not in defined_in(path)] == []
