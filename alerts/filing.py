"""Whether an authority has a notice. A letter in the folder, or at a webhook, has reached none."""

import datetime as dt

from core.result import Value


class Filing(Value):
    at: dt.datetime
    by: str | None
    """A person or a mail channel. Null for a person who gave no name."""
    how: str
    """A person's own words, or the addresses that took the mail."""


class Filed(Value):
    bafin: Filing | None = None
    bundesbank: Filing | None = None

    @property
    def anywhere(self) -> bool:
        return self.bafin is not None or self.bundesbank is not None

    @property
    def everywhere(self) -> bool:
        return self.bafin is not None and self.bundesbank is not None
