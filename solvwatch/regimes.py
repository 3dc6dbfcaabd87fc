"""Registers what each regime brings to this layer. A part is loaded by its name when it is needed."""

from typing import NamedTuple


class Parts(NamedTuple):
    form: str
    """A `Form`, as `module:NAME`."""
    commands: str | None = None
    """A package laid out like `solvwatch.cli.commands`."""
    routes: str | None = None
    """A package laid out like `solvwatch.api.routes`."""
    panel: str | None = None
    """A script in `solvwatch/` that overrides some of the page's `lib/regime.js`."""


REGIMES = {
    "wusolvv": Parts("solvwatch.reports.euebw:EUEBW"),
    "solvv": Parts(
        "solvwatch.bank.summary:SUMMARY", "solvwatch.bank.commands", "solvwatch.bank.routes", "bank/panel.js"
    ),
}
