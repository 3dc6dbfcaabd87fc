"""A figure of the law that has changed, with the date and the paragraph of each value."""

import datetime as dt
from dataclasses import dataclass
from typing import Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Figure(Generic[T_co]):
    value: T_co
    since: dt.date
    paragraph: str


class Dated(Generic[T_co]):
    """Each figure holds until the next one begins. The first also stands for any earlier date."""

    def __init__(self, *figures: Figure[T_co]) -> None:
        self._newest_first = sorted(figures, key=lambda figure: figure.since, reverse=True)

    def on(self, date: dt.date) -> Figure[T_co]:
        return next((each for each in self._newest_first if each.since <= date), self._newest_first[-1])
