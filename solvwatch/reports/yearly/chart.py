"""A ratio through the year. The line joins only days that have evidence; a strip shows each day's result."""

import datetime as dt
import math
from itertools import groupby, pairwise
from statistics import median

from reportlab.lib.colors import Color, HexColor, black
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from alerts.basics import german
from alerts.letters import fonts
from alerts.letters.pdf import GREY, WIDTH
from solvwatch.reports.yearly.course import Standing
from solvwatch.reports.yearly.parts import Chart

RED = Color(0.6, 0, 0)
_BLUE, _FAINT = HexColor("#1f4e79"), Color(0.88, 0.88, 0.88)
_KEY = {
    "eingehalten": (_BLUE, (Standing.COMPLIANT, Standing.WARNING)),
    "unterschritten": (RED, (Standing.BREACH,)),
    "unvollständig": (HexColor("#e8a317"), (Standing.INCOMPLETE,)),
    "ohne Berechnung": (Color(0.8, 0.8, 0.8), (Standing.UNMEASURED, Standing.VOID, Standing.UNSEALED)),
}
_COLOURS = {standing: colour for colour, standings in _KEY.values() for standing in standings}
_MONTHS = ("Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez")
_LEFT, _BOTTOM, _TOP = 14 * mm, 17 * mm, 60 * mm
_STRIP, _STRIP_HEIGHT = 12.5 * mm, 2.5 * mm
_TIMES_USUAL = 4


def _ticks(values: list[float], limit: float) -> list[float]:
    """From zero. A slip of scale on one day must not flatten the year, so it is left beyond the edge."""
    edge = _TIMES_USUAL * max(limit, abs(median(values or [limit])))
    usual = [each for each in values if abs(each) <= edge]
    low, high = min([0, *usual]), max([limit, *usual]) * 1.05
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * each for each in (1, 2, 5, 10) if power * each * 6 >= high - low)
    return [step * each for each in range(math.floor(low / step), math.ceil(high / step) + 1)]


class RatioChart(Flowable):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.width, self.height = WIDTH, _TOP + 4 * mm
        self.spaceAfter = 2 * mm
        self._chart, self._course = chart, chart.course
        self._ratios = {
            day: float(each.ratio) for day, each in chart.course.readings.items() if each.ratio is not None
        }
        self._former = {
            day: float(each.ratio)
            for day, each in chart.course.former_breaches.items()
            if each.ratio is not None
        }
        self._ticks = _ticks([*self._ratios.values(), *self._former.values()], float(chart.limit))

    def _x(self, day: dt.date, part: float = 0.5) -> float:
        year = self._course.year
        return float(
            _LEFT + (WIDTH - _LEFT) * ((day - year.start).days + part) / year.end.timetuple().tm_yday
        )

    def _y(self, ratio: float) -> float:
        low, high = self._ticks[0], self._ticks[-1]
        return float(_BOTTOM + (_TOP - _BOTTOM) * (min(max(ratio, low), high) - low) / (high - low))

    def draw(self) -> None:
        self.canv.setFont(fonts.REGULAR, 7.5)
        self._draw_axes()
        self._draw_strip()
        self._draw_ratios()
        self._draw_key()

    def _draw_axes(self) -> None:
        canvas, chart = self.canv, self._chart
        canvas.setLineWidth(0.3)
        canvas.setStrokeColor(_FAINT)
        canvas.setFillColor(GREY)
        for tick in self._ticks:
            canvas.line(_LEFT, self._y(tick), WIDTH, self._y(tick))
            canvas.drawRightString(
                _LEFT - 1.5 * mm, self._y(tick) - 2.5, f"{tick:g}{chart.unit}".replace(".", ",")
            )
        for month, name in enumerate(_MONTHS, 1):
            first = dt.date(self._course.year.number, month, 1)
            canvas.line(self._x(first, 0), _BOTTOM, self._x(first, 0), _TOP)
            canvas.drawCentredString(self._x(first, 15), _STRIP - 3.2 * mm, name)
        canvas.setStrokeColor(black)
        canvas.setLineWidth(0.6)
        canvas.setDash(3, 2)
        canvas.line(_LEFT, self._y(float(chart.limit)), WIDTH, self._y(float(chart.limit)))
        canvas.setDash()

    def _draw_strip(self) -> None:
        readings = self._course.readings
        for colour, run in groupby(readings, lambda day: _COLOURS[readings[day].standing]):
            days = list(run)
            left, right = self._x(days[0], 0), self._x(days[-1], 1)
            self.canv.setFillColor(colour)
            self.canv.rect(left, _STRIP, right - left, _STRIP_HEIGHT, stroke=0, fill=1)

    def _draw_ratios(self) -> None:
        canvas, readings = self.canv, self._course.readings
        points = {day: (self._x(day), self._y(ratio)) for day, ratio in self._ratios.items()}
        canvas.setStrokeColor(GREY)
        canvas.setLineWidth(0.5)
        for days in pairwise(readings):
            if all(day in points and not readings[day].has_gaps for day in days):
                canvas.line(*points[days[0]], *points[days[1]])
        for day in sorted(points, key=lambda day: not readings[day].standing.is_met):
            canvas.setFillColor(_COLOURS[readings[day].standing])
            canvas.circle(*points[day], 1 if readings[day].standing.is_met else 1.4, stroke=0, fill=1)
        for day, ratio in self._former.items():
            self._cross(self._x(day), self._y(ratio))

    def _cross(self, x: float, y: float) -> None:
        self.canv.setStrokeColor(RED)
        self.canv.lines([(x - 2, y - 2, x + 2, y + 2), (x - 2, y + 2, x + 2, y - 2)])

    def _draw_key(self) -> None:
        canvas, left, base = self.canv, _LEFT, 5 * mm
        for words, (colour, _) in _KEY.items():
            canvas.setFillColor(colour)
            canvas.rect(left, base, 5, 5, stroke=0, fill=1)
            canvas.setFillColor(GREY)
            canvas.drawString(left + 8, base, words)
            left += canvas.stringWidth(words) + 20
        if self._former:
            self._cross(left + 2.5, base + 2.5)
            canvas.drawString(left + 8, base, "in früherer Fassung unterschritten")
        remark = f"Gestrichelt: Mindestwert {german.number(self._chart.limit)}{self._chart.unit}."
        values = [*self._ratios.values(), *self._former.values()]
        if any(not self._ticks[0] <= each <= self._ticks[-1] for each in values):
            remark += " Werte außerhalb der Skala stehen an ihrem Rand."
        canvas.drawString(_LEFT, base - 3.5 * mm, remark)
