"""Kinds of position and of trade, as a reader outside the institution knows them."""

from core.basics.language import Phrase
from core.events.vocabulary import Kind, Product

KINDS = {
    Kind.DEPOSIT: Phrase.worded("Bank balance", "Bankguthaben"),
    Kind.LOAN: Phrase.worded("Loan", "Darlehen"),
    Kind.RECEIVABLE: Phrase.worded("Receivable", "Forderung"),
    Kind.BOND: Phrase.worded("Bond", "Schuldverschreibung"),
    Kind.COVERED_BOND: Phrase.worded("Covered bond", "Gedeckte Schuldverschreibung"),
    Kind.COMMITMENT: Phrase.worded("Commitment", "Kreditzusage"),
    Kind.GUARANTEE: Phrase.worded("Guarantee", "Bürgschaft oder Garantie"),
    Kind.PERFORMANCE_GUARANTEE: Phrase.worded("Performance guarantee", "Erfüllungsgarantie"),
    Kind.PROPERTY: Phrase.worded("Property", "Sachanlagen"),
    Kind.INVENTORY: Phrase.worded("Inventory", "Vorräte"),
    Kind.PREPAID_EXPENSE: Phrase.worded("Prepaid expense", "Rechnungsabgrenzungsposten"),
    Kind.OTHER_ASSET: Phrase.worded("Other asset", "Sonstiger Vermögensgegenstand"),
    Kind.EQUITY: Phrase.worded("Equity holding", "Beteiligung"),
    Kind.FUND_SHARE: Phrase.worded("Fund shares", "Investmentanteile"),
    Kind.SECURITISATION: Phrase.worded("Securitisation position", "Verbriefungsposition"),
    Kind.UNBILLED_SERVICE_CHARGES: Phrase.worded(
        "Unbilled service charges", "Noch nicht abgerechnete Betriebskosten"
    ),
    Kind.LEASE: Phrase.worded("Lease", "Leasingforderung"),
}
PRODUCTS = {
    Product.SECURITY: Phrase.worded("Securities trade", "Wertpapiergeschäft"),
    Product.FX: Phrase.worded("Currency trade", "Devisengeschäft"),
    Product.COMMODITY: Phrase.worded("Commodity trade", "Rohwarengeschäft"),
    Product.DERIVATIVE: Phrase.worded("Derivative", "Derivatgeschäft"),
}
