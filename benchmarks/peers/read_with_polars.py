"""The floor for a file: polars reads it as text and types the columns, and checks nothing.

Prints the number of positions and the sum of their amounts.
"""

import sys

import polars as pl

_MONEY = ("amount", "provisions", "notional", "market_value")
_DATES = ("start_date", "maturity_date", "past_due_since", "trade_date", "settlement_date", "date")
_CODES = ("entity", "type", "kind", "currency", "sector", "country")
_TEXTS = ("event_id", "at", "id", "counterparty", "group")


def typed(frame: pl.DataFrame, is_german: bool) -> pl.DataFrame:
    def present(names: tuple[str, ...]) -> pl.Expr:
        return pl.col(name for name in names if name in frame.columns)

    money = present(_MONEY)
    if is_german:
        money = money.str.replace_all(".", "", literal=True).str.replace(",", ".", literal=True)
    return frame.with_columns(
        money.cast(pl.Decimal(17, 2)),
        present(_DATES).str.to_date("%d.%m.%Y" if is_german else "%Y-%m-%d"),
        present(_CODES).cast(pl.Categorical),
        pl.col("at").str.to_datetime("%Y-%m-%dT%H:%M:%S%:z"),
    )


def read(path: str, fields: list[str]) -> pl.DataFrame:
    if path.endswith(".csv"):
        frame = pl.read_csv(path, separator=";", infer_schema=False, new_columns=fields)
        return typed(frame, is_german=True)
    schema = dict.fromkeys((*_TEXTS, *_CODES, *_MONEY, *_DATES), pl.String)
    return typed(pl.read_ndjson(path, schema=schema), is_german=False)


if __name__ == "__main__":
    fields, *paths = sys.argv[1:]
    frames = [read(path, fields.split(",")) for path in paths]
    amounts = pl.concat([frame["amount"] for frame in frames])
    print(amounts.count(), amounts.sum())
