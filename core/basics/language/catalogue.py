"""The German wording of each English template, from the gettext files in `de`."""

from functools import cache
from importlib.resources import files


@cache
def german_templates() -> dict[str, str]:
    from babel.messages.pofile import read_po  # slow to import, and most commands answer in English

    templates: dict[str, str] = {}
    for part in sorted((files(__package__) / "de").iterdir(), key=lambda each: each.name):
        with part.open("rb") as file:
            templates |= {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}
    return templates
