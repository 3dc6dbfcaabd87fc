"""A table's columns as they were at one moment, for a thread that reads while another goes on writing."""

from collections.abc import Mapping
from weakref import ref

from core.basics.exact import Array


class Loan:
    """A column is copied when it is first needed, so a loan costs only what is read of it."""

    def __init__(self, columns: Mapping[str, Array], size: int) -> None:
        self.columns = {name: data[:size] for name, data in columns.items()}
        self.overwritten: dict[str, list[tuple[Array, Array]]] = {name: [] for name in columns}
        """In the order of writing: rows, and what they held before."""

    def take(self, name: str) -> Array:
        """It needs no lock: a write that the copy may have met was noted before it began."""
        data = self.columns.pop(name).copy()
        for rows, old in self.overwritten.pop(name)[::-1]:
            lent = rows < len(data)
            data[rows[lent]] = old[lent]
        return data


class Lender:
    def __init__(self) -> None:
        self._loans: list[ref[Loan]] = []

    def __deepcopy__(self, memo: object) -> "Lender":
        """The copy of a table has lent nothing."""
        return Lender()

    def lend(self, columns: Mapping[str, Array], size: int) -> Loan:
        """For as long as anything refers to the loan."""
        loan = Loan(columns, size)
        self._loans = [*(each for each in self._loans if each()), ref(loan)]
        return loan

    def before_writing(self, name: str, rows: Array, old: Array) -> None:
        for each in self._loans:
            if (loan := each()) and (notes := loan.overwritten.get(name)) is not None:
                notes.append((rows, old))
