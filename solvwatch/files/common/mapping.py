"""The mapping file: TOML, with a section for each format that needs one."""

import os
import tomllib
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Self

import tomli_w

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.source import Source, why_unreadable


@dataclass(frozen=True)
class MappingFile:
    name: str = Phrase("the mapping file")
    sections: dict[str, Any] = field(default_factory=dict)
    _asked: set[str] = field(default_factory=set, compare=False, repr=False)

    @classmethod
    def load(cls, file: str | os.PathLike[str] | Source) -> Self:
        source = file if isinstance(file, Source) else Source(file)
        try:
            sections = tomllib.loads(source.text(), parse_float=Decimal)
        except OSError as error:
            raise Refused(
                Phrase("{name}: cannot be read: {strerror}", name=source.name, strerror=why_unreadable(error))
            ) from None
        except (ValueError, RecursionError, ArithmeticError, Refused) as error:
            raise Refused(
                Phrase("{name}: not a mapping file in TOML: {error}", name=source.name, error=error)
            ) from None
        return cls(source.name, sections)

    def section(self, name: str) -> dict[str, Any]:
        """As written, for its format to check; empty if there is none. Fractions are decimals."""
        self._asked.add(name)
        section = self.sections.get(name, {})
        if not isinstance(section, dict):
            raise Refused(
                Phrase("{name}: {name_2} must be a section, written [{name_2}]", name=self.name, name_2=name)
            )
        return section

    def unused(self) -> list[str]:
        """The sections that no reader has asked for, perhaps for a typing error."""
        return [name for name in self.sections if name not in self._asked]

    def as_toml(self) -> str:
        """Text that loads to the same sections."""
        return tomli_w.dumps(self.sections)
