"""rwa-calc's pipeline under the CRR's standardised approach, from frames in memory to weighted rows.

With `--once` it reads the file, weighs it, and prints how many exposures it weighted and how many it read.
"""

import datetime as dt
import json
import sys

import polars as pl
from like_book import DATE, DAYS_TO_DEFAULT, OFF_BALANCE, serve
from rwa_calc.contracts.bundles import RawDataBundle
from rwa_calc.contracts.config import CalculationConfig
from rwa_calc.contracts.edges import RAW_TABLE_EDGES, seal_lenient
from rwa_calc.engine.pipeline import create_pipeline

_ENTITY_TYPES = {
    "natural_person": "individual",
    "sme": "corporate",
    "corporate": "corporate",
    "institution": "institution",
    "regional_government": "rgla_sovereign",
    "public_body": "pse_institution",
    "central_government": "sovereign",
}
_TEXTS = ("type", "id", "sector", "country", "group", "kind", "counterparty", "currency", "amount")
_DATES = ("start_date", "maturity_date", "past_due_since")


def read_events() -> pl.DataFrame:
    """Only the fields that the peer takes, and without any check. Both favour it."""
    schema = dict.fromkeys((*_TEXTS, *_DATES), pl.String) | {"rates": pl.String}
    events = pl.scan_ndjson(sys.argv[1], schema=schema)
    return events.with_columns(pl.col(_DATES).str.to_date("%Y-%m-%d")).collect()


def counterparties(debtors: pl.DataFrame) -> pl.DataFrame:
    sector = pl.col("sector")
    return debtors.select(
        counterparty_reference="id",
        entity_type=sector.replace_strict(_ENTITY_TYPES),
        country_code="country",
        annual_revenue=sector.replace_strict({"sme": 5e6, "corporate": 5e8}, default=None),
        is_natural_person=sector == "natural_person",
    )


def exposures(positions: pl.DataFrame, reference: str, amount: str) -> pl.DataFrame:
    return positions.select(
        pl.col("id").alias(reference),
        pl.col("amount").cast(pl.Float64).alias(amount),
        product_type="kind",
        counterparty_reference="counterparty",
        currency=pl.col("currency").fill_null("EUR"),
        value_date=pl.col("start_date").fill_null(DATE),
        maturity_date=pl.col("maturity_date").fill_null(dt.date(DATE.year + 1, 1, 1)),
        is_defaulted=((DATE - pl.col("past_due_since")).dt.total_days() > DAYS_TO_DEFAULT).fill_null(False),
    )


def group_links(debtors: pl.DataFrame) -> pl.DataFrame:
    links = debtors.drop_nulls("group").select(
        parent_counterparty_reference=pl.col("id").first().over("group"), child_counterparty_reference="id"
    )
    return links.filter(pl.nth(0) != pl.nth(1))


def fx_rates(events: pl.DataFrame) -> pl.DataFrame:
    rates = json.loads(events["rates"].drop_nulls()[-1])
    return pl.DataFrame(
        {"currency_from": currency, "currency_to": "EUR", "rate": 1 / float(rate)}
        for currency, rate in rates.items()
    )


def like_tables() -> dict[str, pl.DataFrame]:
    events = read_events()
    debtors = events.filter(type="counterparty")
    positions = events.filter(pl.col("counterparty").is_not_null(), type="position")
    is_off_balance = pl.col("kind").is_in(OFF_BALANCE)
    contingents = exposures(positions.filter(is_off_balance), "contingent_reference", "nominal_amount")
    return {
        "counterparties": counterparties(debtors),
        "lending_mappings": group_links(debtors),
        "loans": exposures(positions.filter(~is_off_balance), "loan_reference", "drawn_amount"),
        "contingents": contingents.with_columns(risk_type=pl.lit("MR")),
        "fx_rates": fx_rates(events),
    }


def like_bundle() -> tuple[RawDataBundle, int]:
    """With the number of its exposures."""
    tables = like_tables()
    empty = {name: RAW_TABLE_EDGES[name].empty_frame() for name in ("facilities", "facility_mappings")}
    sealed = {
        name: seal_lenient(rows.rechunk().lazy(), RAW_TABLE_EDGES[name])[0] for name, rows in tables.items()
    }
    return RawDataBundle(**empty, **sealed), len(tables["loans"]) + len(tables["contingents"])


def weigh(bundle: RawDataBundle) -> int:
    config = CalculationConfig.crr(DATE, base_currency="EUR", log_level="ERROR")
    results = create_pipeline().run_with_data(bundle, config).results
    return int(results.select("rwa_final").collect()["rwa_final"].count())


def main() -> None:
    bundle, count = like_bundle()
    if sys.argv[3:] == ["--once"]:
        print(weigh(bundle), count)
    else:
        serve(lambda: weigh(bundle), count)


if __name__ == "__main__":
    main()
