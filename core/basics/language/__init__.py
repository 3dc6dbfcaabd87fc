"""English and German. `Phrase` is a sentence in both."""

from core.basics.language.choice import Language, language, speaking
from core.basics.language.citations import cited
from core.basics.language.phrase import STORED, Phrase

__all__ = ["STORED", "Language", "Phrase", "cited", "language", "speaking"]
