"""English and German. `Phrase` is a sentence in both."""

from core.language.choice import Language, language, speaking
from core.language.citations import cited
from core.language.phrase import STORED, Phrase

__all__ = ["STORED", "Language", "Phrase", "cited", "language", "speaking"]
