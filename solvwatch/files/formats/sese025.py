"""sese.025 settlement confirmations as settlements."""

import datetime as dt
import hashlib
from collections.abc import Iterator
from typing import Any, Literal
from xml.etree.ElementTree import Element

from pydantic import Field

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.schedule import berlin_instant
from core.events.fields import Id, quoted
from solvwatch.files.bank_messages import iso20022 as iso
from solvwatch.files.bank_messages.sections import CloseTime, Section, last_instant, section_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record, record_of
from solvwatch.files.sources.safe_xml import parse_joined_xml
from solvwatch.files.sources.source import Source

NAME = "sese.025"

_LEGS = {"APMT": "both", "FREE": "asset"}
_REFERENCES = {
    "TradId": "TradDtls/TradId",
    **{name: f"TxIdDtls/{name}" for name in ("AcctOwnrTxId", "CmonId", "AcctSvcrTxId", "MktInfrstrctrTxId")},
}


class SeseSection(Section):
    close_time: CloseTime
    reference: Literal["TradId", "AcctOwnrTxId", "CmonId", "AcctSvcrTxId", "MktInfrstrctrTxId"] | None = None
    trades: dict[str, Id] = Field(default_factory=dict)
    entities: dict[str, Id] = Field(default_factory=dict)


def recognises(source: Source) -> bool:
    return iso.holds(source, "sese", "SctiesSttlmTxConf")


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
    section = section_of(options.mapping, "sese", SeseSection, close_time=options.close_time)
    root = parse_joined_xml(source.read(), source.encoding)
    confirmations = list(iso.numbered(source, root, "SctiesSttlmTxConf"))
    if not confirmations:
        raise iso.wrong_message(source, NAME)
    for line, _ in iso.numbered(source, root, "SctiesSttlmTxRvslAdvc"):
        yield Fault(
            source.name, line, Phrase("a reversal (sese.026) is not supported; remove the settlement")
        )
    for line, confirmation in confirmations:
        try:
            yield record_of(source, line, _settlement(confirmation, section), options)
        except Refused as refusal:
            yield Fault(source.name, line, Phrase.of(refusal))


def _settlement(confirmation: Element, section: SeseSection) -> dict[str, Any]:
    payment = iso.required(confirmation, "TxIdDtls/Pmt")
    if payment not in _LEGS:
        raise Refused(Phrase("TxIdDtls/Pmt: {payment} is neither APMT nor FREE", payment=quoted(payment)))
    quantity = iso.number_at(confirmation, *_quantity_paths("SttldQty/Qty"))
    if not quantity:
        raise Refused(
            Phrase("SttldQty is 0: a payment free of delivery is not supported; state it as a cash leg")
        )
    trade = _trade(confirmation, section)
    settled = iso.moment_at(confirmation, "TradDtls/FctvSttlmDt/Dt")
    if isinstance(settled, dt.datetime):
        at = settled.astimezone(dt.UTC)
    else:
        # After a ledger figure of the morning, and before one of the evening.
        at = min(berlin_instant(settled, "12:00:00"), last_instant(settled, section.close_time))

    # The parts of one instruction share its references, and differ in what was settled before them.
    progress = (_quantity_paths(name) for name in ("PrevslySttldQty", "RmngToBeSttldQty"))
    identity = [
        *(iso.text_at(confirmation, path) for path in _REFERENCES.values()),
        iso.text_at(confirmation, "TxIdDtls/SctiesMvmntTp"),
        iso.text_at(confirmation, "AddtlParams/PrtlSttlm"),
        iso.text_at(confirmation, "AddtlParams/PrvsPrtlConfId"),
        *(
            iso.text_at(confirmation, *paths) and iso.number_at(confirmation, *paths).normalize()
            for paths in progress
        ),
        quantity.normalize(),
        settled,
    ]
    digest = hashlib.sha256("\n".join(map(str, identity)).encode()).hexdigest()[:16]
    return {
        "entity": section.entities.get(iso.text_at(confirmation, "QtyAndAcctDtls/SfkpgAcct/Id") or ""),
        "at": at,
        "type": "settlement",
        "id": f"sese-{digest}",
        # Loading it again with a mapping that links it supersedes the first reading.
        "revision": int(trade not in _default_trades(confirmation)),
        "trade": trade,
        "leg": _LEGS[payment],
        "quantity": quantity,
    }


def _quantity_paths(name: str) -> list[str]:
    paths = [f"QtyAndAcctDtls/{name}/Unit", f"QtyAndAcctDtls/{name}/FaceAmt"]
    return [*paths, f"QtyAndAcctDtls/{name.removesuffix('/Qty')}/OrgnlAndCurFace/FaceAmt"]


def _references(confirmation: Element, name: str) -> list[str]:
    texts = ((element.text or "").strip() for element in iso.children(confirmation, _REFERENCES[name]))
    return [text for text in texts if text not in ("", "NONREF")]


def _default_trades(confirmation: Element) -> list[str]:
    return _references(confirmation, "TradId") or _references(confirmation, "AcctOwnrTxId")


def _trade(confirmation: Element, section: SeseSection) -> str:
    references = (reference for name in _REFERENCES for reference in _references(confirmation, name))
    trades = {section.trades[reference] for reference in references if reference in section.trades} or set(
        _references(confirmation, section.reference) if section.reference else _default_trades(confirmation)
    )
    if not trades:
        raise Refused(
            Phrase(
                "no trade is named in {reference}; set reference or trades under [sese] in the mapping file",
                reference=section.reference or Phrase("TradId or AcctOwnrTxId"),
            )
        )
    if len(trades) > 1:
        names = ", ".join(map(quoted, sorted(trades)))
        raise Refused(Phrase("one confirmation for several trades ({names}) is not supported", names=names))
    return trades.pop()
