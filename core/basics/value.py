"""The base of everything that solvwatch answers with."""

from pydantic import BaseModel, ConfigDict

from core.basics.language import STORED


class Value(BaseModel):
    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True, defer_build=True)

    def stored(self) -> str:
        """As JSON for Redis and the archive, with each phrase in both languages."""
        return self.model_dump_json(context=STORED)
