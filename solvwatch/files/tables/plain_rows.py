"""A large table with one event a row, read in columns. A row with anything more to it is read as a row."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial

import numpy as np
import polars as pl

from core.basics.ahead import one_ahead
from core.events import Event
from core.events.catalogue import BY_TYPE
from core.events.positions import Position
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Item, Record, TextRows
from solvwatch.files.sources.grids import Cell, LineRows, trimmed
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import Target, names_field, target_of
from solvwatch.files.tables.layout import BadRow, Layout, cell_at
from solvwatch.files.tables.numbers import Convention
from solvwatch.files.tables.plain_cells import DOUBTFUL, field_texts, is_flat, split, with_event_ids
from solvwatch.files.tables.position_rows import GROUPED_BY
from solvwatch.files.tables.rows import TableReader
from solvwatch.files.tables.totals import WORDS_OF_TOTALS

ROWS_AT_ONCE = 50_000
_TYPES = ("position", "counterparty")
_LOOKED_AT = ("event_id", "at", "id", "revision", "kind", "amount", "currency", "maturity_date", "on_demand")
_CELLS_REMEMBERED = 2**15


class PlainRows:
    def __init__(
        self,
        reader: TableReader,
        layout: Layout,
        rows: LineRows,
        convention: Convention,
        options: ReadOptions,
    ) -> None:
        self._reader, self._layout, self._rows = reader, layout, rows
        self._mark, self._entity = convention.mark, options.entity
        self._heads = layout.heads()
        self._lacks_entity = options.entity is None and layout.stating("entity") is None
        self._value = lru_cache(_CELLS_REMEMBERED)(self._value_of)
        self._figures = lru_cache(1)(self._figures_from)

    def read(self) -> Iterator[Item]:
        starts = range(self._layout.header_row, len(self._rows), ROWS_AT_ONCE)
        for start, texts in one_ahead(lambda start: (start, self._texts(self._cells(start))), starts):
            others = self._others(start, texts["type"])
            yield TextRows(
                self._layout.file,
                np.arange(start + 1, start + 1 + texts.height, dtype=np.int64),
                with_event_ids(texts),
                partial(self._items, start, others),
                self._lacks_entity,
            )

    def _others(self, start: int, types: pl.Series) -> dict[int, list[Record | Fault]]:
        """They are read at once, since a total is checked against the rows above it."""
        others: dict[int, list[Record | Fault]] = {}
        first = 0
        for place in [*types.is_null().arg_true().to_list(), len(types)]:
            if first < place:
                self._reader.positions.count_as_items(self._figures_of(start, first, place))
            first = place + 1
            if place < len(types):
                row = self._rows[start + place]
                is_read = any(row) and row not in self._heads
                others[place] = list(self._reader.items(start + place + 1, row)) if is_read else []
        return others

    def _items(
        self, start: int, others: dict[int, list[Record | Fault]], places: list[int]
    ) -> Iterator[Record | Fault]:
        for place in places:
            if place in others:
                yield from others[place]
            else:
                yield from self._reader.plain_items(start + place + 1, self._rows[start + place])

    def _figures_of(self, start: int, first: int, end: int) -> Iterator[tuple[str, ...]]:
        yield from self._figures(start)[first:end].drop_nulls().iter_rows()

    def _figures_from(self, start: int) -> pl.DataFrame:
        """Of the positions. Most tables have no total, so these are not kept but read again."""
        cells = self._cells(start)
        texts = self._texts(cells)
        amount = texts.select(
            pl.when(pl.col("type") == "position").then(_stated(texts, "amount").fill_null("0"))
        )
        columns = {field: self._layout.stating(field) for field in GROUPED_BY}
        return amount.with_columns(
            **{
                name: cells.to_series(each.place).fill_null("") if each else pl.lit("")
                for name, each in columns.items()
            }
        )

    def _cells(self, start: int) -> pl.DataFrame:
        lines = self._rows.lines[start : start + ROWS_AT_ONCE]
        return split(lines, self._rows.delimiter, len(self._layout.columns))

    def _texts(self, cells: pl.DataFrame) -> pl.DataFrame:
        """The type is null where the columns do not vouch for the row."""
        cells = cells.with_columns(type=self._types(cells), place=pl.int_range(pl.len()))
        parts = [self._texts_of(name, part) for name in _TYPES if (part := cells.filter(type=name)).height]
        rest = cells.filter(pl.col("type").is_null()).select("type", "place")
        texts = pl.concat([*parts, rest], how="diagonal").sort("place").drop("place")
        return texts.select(each for each in texts if each.name == "type" or each.count())

    def _types(self, cells: pl.DataFrame) -> pl.Expr:
        column = self._layout.stating("type")
        unstated = pl.lit(self._type_of(None, ""), pl.String)
        if column is None:
            return unstated
        cell = pl.nth(column.place)
        stated = {
            text: self._type_of(column, text) for text in cells.to_series(column.place).drop_nulls().unique()
        }
        named = cell.replace_strict(stated, default=None, return_dtype=pl.String) if stated else cell
        return pl.when(cell.is_null()).then(unstated).otherwise(named)

    def _type_of(self, column: Column | None, text: str) -> str | None:
        with suppress(BadRow):
            model = self._reader.model(_row_with(column, text) if column else [])
            return next((name for name in _TYPES if BY_TYPE[name] is model and text == trimmed(text)), None)
        return None

    def _value_of(self, text: str, column: Column, target: Target, model: type[Event]) -> object:
        return self._reader.value(_row_with(column, text), column, target, model)

    def _texts_of(self, type: str, cells: pl.DataFrame) -> pl.DataFrame:
        model = BY_TYPE[type]
        fields, doubts, in_euros = self._fields(model, cells)
        texts = pl.DataFrame({"place": cells["place"], **fields}).with_columns(
            pl.lit(None, pl.String).alias(name) for name in _LOOKED_AT if name not in fields
        )
        if self._entity is not None:
            texts = texts.with_columns(entity=_stated(texts, "entity").fill_null(pl.lit(self._entity)))
        is_doubtful = pl.any_horizontal(
            *doubts,
            self._has_more_to_it(model, cells),
            pl.col("id").is_null(),
            False if self._lacks_entity else _stated(texts, "entity").is_null(),
            in_euros & (pl.col("currency") != "EUR"),
            _needs_completing(texts) if model is Position else False,
        )
        texts = texts.with_columns(type=pl.when(~is_doubtful.fill_null(False)).then(pl.lit(type)))
        is_untimed = pl.col("at").is_null() & pl.col("type").is_not_null()
        if texts.select(is_untimed.any()).item() and (at := self._reader.time_of(model)):
            texts = texts.with_columns(pl.col("at").fill_null(pl.lit(at.isoformat())))
        is_vouched = pl.col("type").is_not_null() & pl.col("at").is_not_null()
        if texts["type"].null_count() or texts["at"].null_count():
            texts = texts.with_columns(pl.when(is_vouched).then(pl.exclude("place")).name.keep())
        return texts

    def _fields(
        self, model: type[Event], cells: pl.DataFrame
    ) -> tuple[dict[str, pl.Series], list[pl.Series], pl.Expr]:
        """The texts by field, the rows with a doubtful cell, and those with a figure that says euros."""
        fields: dict[str, pl.Series] = {}
        taken: set[tuple[str | int, ...]] = set()
        doubts, in_euros = [], pl.lit(False)
        for column in self._reader.columns_of(model):
            stated, target = cells.to_series(column.place), target_of(model, column.field)
            is_first = target is not None and target.path not in taken
            taken |= {target.path} if target else set()
            if (is_first and column.states("type")) or not stated.count():
                continue
            if not (target and is_first and is_flat(target)) or column.currency not in (None, "EUR"):
                doubts.append(stated.is_not_null())
                continue
            read = partial(self._value, column=column, target=target, model=model)
            texts = fields[target.field] = field_texts(stated, target, self._mark, read)
            doubts.append(texts == DOUBTFUL)
            if target.shape.has_decimals:
                in_euros |= stated.is_not_null() if column.currency else stated.str.contains("(?i)€|eur")
        return fields, [each.alias(f"d{n}") for n, each in enumerate(doubts)], in_euros

    def _has_more_to_it(self, model: type[Event], cells: pl.DataFrame) -> pl.Series:
        """It may be a total or a repeated header, or has a cell without a header."""
        columns = self._layout.columns
        signs = [pl.lit(False), *(pl.nth(each.place).is_not_null() for each in columns if not each.header)]
        if model is Position:
            signs += [pl.nth(each.place).str.contains(WORDS_OF_TOTALS) for each in columns]
        for column in self._reader.columns_of(model):
            if names_field(model, column.field, "id"):
                signs.append(pl.nth(column.place).is_in([str(cell_at(head, column)) for head in self._heads]))
        return cells.with_columns(more=pl.any_horizontal(signs))["more"]


def _needs_completing(texts: pl.DataFrame) -> pl.Expr:
    """See `PositionRows.complete`: the words of a deposit's row may say that it has a term."""
    is_open = pl.col("maturity_date").is_null() & pl.col("on_demand").is_null()
    is_deposit = pl.col("kind") == "deposit"
    return pl.col("kind").is_null() | (is_deposit & is_open) | _stated(texts, "details").is_not_null()


def _stated(texts: pl.DataFrame, field: str) -> pl.Expr:
    return pl.col(field) if field in texts.columns else pl.lit(None, pl.String)


def _row_with(column: Column, text: str) -> list[Cell]:
    return [*[""] * column.place, text]
