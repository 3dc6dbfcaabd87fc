import pytest

from core.basics.errors import Refused
from tests.solvwatch.files.bank_files import close, load, standing


def confirmation(quantity="<Unit>40</Unit>", payment="APMT", reference="T1", before=0):
    return f"""<Document xmlns="urn:iso:std:iso:20022:tech:xsd:sese.025.001.09"><SctiesSttlmTxConf>
    <TxIdDtls><AcctOwnrTxId>{reference}</AcctOwnrTxId><Pmt>{payment}</Pmt></TxIdDtls>
    <TradDtls><FctvSttlmDt><Dt><Dt>2026-03-04</Dt></Dt></FctvSttlmDt></TradDtls>
    <QtyAndAcctDtls><SttldQty><Qty>{quantity}</Qty></SttldQty>
    <PrevslySttldQty><Unit>{before}</Unit></PrevslySttldQty></QtyAndAcctDtls>
    </SctiesSttlmTxConf></Document>"""


def settled(events):
    return [(each.trade, each.leg, each.quantity) for each in standing(events, "settlement").values()]


def test_two_equal_parts_both_count_and_a_copy_does_not(tmp_path):
    events = load(tmp_path, confirmation(), confirmation(before=40), f"<Envelope>{confirmation()}</Envelope>")
    assert settled(events) == [("T1", "both", 40)] * 2


def test_a_free_delivery_of_a_face_amount_settles_the_asset_leg(tmp_path):
    assert settled(load(tmp_path, confirmation("<FaceAmt>5000</FaceAmt>", "FREE"))) == [("T1", "asset", 5000)]


def test_an_unknown_trade_is_a_gap_until_the_mapping_links_it(tmp_path):
    events = load(tmp_path, confirmation())
    assert "trade:T1" in str(close(events, "2026-03-04").gaps)
    assert "trade:T1" not in str(close(events, "2026-03-03").gaps)
    events += load(tmp_path, confirmation(), mapping='[sese.trades]\nT1 = "E1"')
    assert settled(events) == [("E1", "both", 40)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (confirmation(reference="NONREF"), "no trade is named"),
        (confirmation("<Unit>0</Unit>"), "payment free of delivery"),
        (confirmation("<AmtsdVal>9</AmtsdVal>"), "lacks .*FaceAmt"),
        (confirmation().replace("025", "024").replace("TxConf", "TxStsAdvc"), "sese.024 is not supported"),
    ],
    ids=range(4),
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(Refused, match=cause):
        load(tmp_path, text)
