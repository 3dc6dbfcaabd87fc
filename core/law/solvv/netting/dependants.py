"""A netting set is calculated again as a whole."""

import numpy as np

from core.book.book import Change
from core.book.index import distinct
from core.engine.day import Day, Scope
from core.events.bank.mitigation import CollateralMethod

_TABLES = ("position", "trade")
_ABOUT_A_SET = ("netting_agreement", "netting_terms", "model_exposure")
# Legs, risk positions and collateral name currencies and issuers that no column of the set holds.
_ABOUT_ANY_SET = ("fx_rates", "country")


def widen(day: Day, change: Change, scope: Scope) -> Scope:
    book = day.book
    if (
        not any(book.tables[table].uses("netting_set") for table in _TABLES)
        and not day.options.exposure_method
    ):
        return scope
    names = book.names["netting_agreement"]
    by_issuer = day.options.collateral_method is CollateralMethod.SIMPLE and len(change.rows("counterparty"))
    if by_issuer or any(map(change.ids, _ABOUT_ANY_SET)):
        sets = list(range(1, len(names)))
    else:
        stated = names.known({id for type in _ABOUT_A_SET for id in change.ids(type)})
        touched = [book.rows(table, scope[table]).netting_set for table in _TABLES if table in scope]
        named = distinct(np.concatenate([np.array(stated, np.int64), *touched]))
        sets = named[named > 0].tolist()
    wider = dict(scope)
    for table in _TABLES:
        parts = [book.referring(table, "netting_set", sets).index, scope.get(table, np.zeros(0, np.int64))]
        if table == "trade" and change.ids("fx_rates") and day.options.exposure_method:
            parts.append(book.rows(table).index)
        wider[table] = distinct(np.concatenate(parts))
    return wider
