"""The two addressees of § 6."""

from enum import StrEnum


class Authority(StrEnum):
    BAFIN = "bafin"
    BUNDESBANK = "bundesbank"

    @property
    def full_name(self) -> str:
        if self is Authority.BAFIN:
            return "Bundesanstalt für Finanzdienstleistungsaufsicht"
        return "Deutsche Bundesbank"

    @property
    def other(self) -> "Authority":
        return Authority.BUNDESBANK if self is Authority.BAFIN else Authority.BAFIN
