"""The public Python API. What is not exported here may change with any release."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.basics.errors import Refused
    from core.engine.result import Result, Status
    from core.law.liqv.result import LiquidityResult
    from solvwatch.files.assessment import assess, liquidity
    from solvwatch.files.common.mapping import MappingFile
    from solvwatch.files.common.options import ReadOptions
    from solvwatch.files.reading.events import read_events

__all__ = [
    "LiquidityResult",
    "MappingFile",
    "ReadOptions",
    "Refused",
    "Result",
    "Status",
    "assess",
    "liquidity",
    "read_events",
]

# Loaded on first use, so that the command line can catch signals before the slow imports begin.
_MODULE_OF = {
    "LiquidityResult": "core.law.liqv.result",
    "MappingFile": "solvwatch.files.common.mapping",
    "ReadOptions": "solvwatch.files.common.options",
    "Refused": "core.basics.errors",
    "Result": "core.engine.result",
    "Status": "core.engine.result",
    "assess": "solvwatch.files.assessment",
    "liquidity": "solvwatch.files.assessment",
    "read_events": "solvwatch.files.reading.events",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)
