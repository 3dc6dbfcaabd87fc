"""The yearly report's file name."""

from solvwatch.reports.formats import slug


def yearly_name(entity: str, year: int) -> str:
    return f"Jahresbericht-{slug(entity)}-{year}.pdf"
