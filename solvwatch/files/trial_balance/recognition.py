"""Whether a sheet is a trial balance, rather than a table of events or a list."""

from solvwatch.files.sources.grids import Sheet, cell_at
from solvwatch.files.tables.cells import CHOICES, known_as, text_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.layout import Layout
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.list_forms import TERM_DEPOSITS
from solvwatch.files.tables.terms import is_term
from solvwatch.files.trial_balance.balances import Role, amounts_of
from solvwatch.files.trial_balance.header import Header, Row, field_of, names_account
from solvwatch.files.trial_balance.lines import TITLE, account_rows
from solvwatch.files.trial_balance.sides import figure_of

_ROWS_SAMPLED = 200


def header_of(sheet: Sheet, ledger: Ledger) -> Header | None:
    return next((each for each in Header.candidates(sheet, ledger) if _is_ledger(each, ledger)), None)


def states_field(column: Column, rows: list[Row]) -> bool:
    """A ledger's own column "Art" or "Typ" says such things as Aktiv or Erfolgskonto."""
    field = field_of(column)
    if field not in CHOICES:
        return field is not None
    texts = {text_of(cell_at(row, column.place)) for row in rows}
    return any(known_as(text, field) for text in texts)


def _is_position(header: Header, layout: Layout) -> bool:
    """A row that is called `Konto` and states its kind heads nothing."""
    column = layout.stating("kind")
    if column is None or header.row <= layout.header_row:
        return False
    stated = text_of(cell_at(header.sheet.rows[header.row - 1], column.place))
    return known_as(stated, "kind") is not None


def _is_ledger(header: Header, ledger: Ledger) -> bool:
    titles = [header.sheet.name or "", *(text_of(cell) for row in header.title_rows for cell in row)]
    is_titled = any(map(TITLE.search, titles))
    account = header.account
    if not (is_titled or ledger.has_accounts or names_account(account.header)):
        return False
    layout = Layout.find("", header.sheet, ledger)
    if layout and _is_position(header, layout):
        return False
    body = [row for _, row in header.body()]
    stated = {field_of(c) for c in header.columns if c.place != account.place and states_field(c, body)}
    # Rows with an id of their own are items, which the account only classifies.
    has_ids = any(
        field_of(c) == "id" and c.place != account.place and not names_account(c.header)
        for c in header.columns
    )
    if "type" in stated or (has_ids and (ledger.account_column or not is_titled)):
        return False
    rows = account_rows(header, ledger)[:_ROWS_SAMPLED]
    found = amounts_of(header, rows)
    if not rows or not found:
        return False
    figures = (figure_of(cell_at(row, each.column.place)) for each in found for row in rows)
    has_sides = any(each.credit or each.marks for each in found) or any(f and f.side for f in figures)
    if layout and layout.form:
        # A ledger may name banks and rates too.
        return layout.form is TERM_DEPOSITS and (is_titled or has_sides) and not is_term(*titles)
    if "kind" in stated:
        return has_sides
    if is_titled or has_sides:
        return True
    if ledger.has_accounts:
        return names_account(account.header) or account.field != account.header
    return not ledger.defaults and any(each.role is Role.BALANCE for each in found)
