"""The German words for what the book holds."""

from core.events.bank.irb import Holding, IrbClass, Slot
from core.events.vocabulary import Role, Sector
from core.law.solvv.form import FORM

ROWS = {row.number: row.label_de for row in FORM}
SECTORS = {
    Sector.CENTRAL_GOVERNMENT.code: "Zentralregierungen",
    Sector.ECB.code: "Europäische Zentralbank",
    Sector.REGIONAL_GOVERNMENT.code: "Regionalregierungen",
    Sector.CHURCH.code: "Kirchen",
    Sector.PUBLIC_BODY.code: "Sonstige öffentliche Stellen",
    Sector.LISTED_DEVELOPMENT_BANK.code: "Benannte multilaterale Entwicklungsbanken",
    Sector.DEVELOPMENT_BANK.code: "Andere multilaterale Entwicklungsbanken",
    Sector.INTERNATIONAL_ORGANISATION.code: "Internationale Organisationen",
    Sector.INSTITUTION.code: "Institute",
    Sector.CENTRAL_COUNTERPARTY.code: "Zentrale Kontrahenten",
    Sector.CORPORATE.code: "Unternehmen",
    Sector.SME.code: "Kleine und mittlere Unternehmen",
    Sector.NATURAL_PERSON.code: "Natürliche Personen",
}
IRB_CLASSES = {
    IrbClass.CENTRAL_GOVERNMENT.code: "Zentralregierungen",
    IrbClass.INSTITUTION.code: "Institute",
    IrbClass.CORPORATE.code: "Unternehmen",
    IrbClass.SPECIALISED_LENDING.code: "Spezialfinanzierungen",
    IrbClass.RESIDENTIAL_MORTGAGE.code: "Mengengeschäft, grundpfandrechtlich besichert",
    IrbClass.REVOLVING_RETAIL.code: "Mengengeschäft, qualifiziert revolvierend",
    IrbClass.OTHER_RETAIL.code: "Sonstiges Mengengeschäft",
    IrbClass.EQUITY.code: "Beteiligungen",
    IrbClass.OTHER_ASSET.code: "Sonstige kreditunabhängige Aktiva",
    0: "Ohne IRBA-Klasse des Schuldners",
}
SLOTS = {
    Slot.STRONG.code: "Stark",
    Slot.GOOD.code: "Gut",
    Slot.SATISFACTORY.code: "Befriedigend",
    Slot.WEAK.code: "Schwach",
    Slot.DEFAULT.code: "Ausgefallen",
}
HOLDINGS = {
    Holding.LISTED.code: "Börsennotiert",
    Holding.DIVERSIFIED_PRIVATE.code: "Nicht börsennotiert, hinreichend diversifiziert",
    Holding.OTHER.code: "Sonstige Beteiligungen",
}
ROLES = {Role.ORIGINATOR.code: "Originator", Role.SPONSOR.code: "Sponsor", Role.INVESTOR.code: "Investor"}
