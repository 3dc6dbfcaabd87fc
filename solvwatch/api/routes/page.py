from importlib.resources import files
from importlib.resources.abc import Traversable
from operator import not_

from fastapi import APIRouter, Response
from pydantic import Field

from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.engine.regime import FormRow
from core.engine.result import Value
from core.law.liqv.measure import LIQUIDITY
from core.law.margin.measure import MARGIN
from core.law.measures import switched_on
from core.law.regimes import regime_of
from solvwatch.api.liquidity_labels import LV1_LABELS
from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.regimes import REGIMES
from streams.basics.errors import NotFound

router = APIRouter(tags=["page"])

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
)
# Not `mimetypes`: it follows the machine's settings, and a browser refuses a module of the wrong type.
_MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


def _files_in(folder: Traversable, prefix: str = "") -> dict[str, Traversable]:
    found: dict[str, Traversable] = {}
    for entry in folder.iterdir():
        if entry.is_dir():
            found |= _files_in(entry, f"{prefix}{entry.name}/")
        elif entry.name.rpartition(".")[2] in _MEDIA_TYPES:
            found[prefix + entry.name] = entry
    return found


_PANELS = {name: files("solvwatch") / parts.panel for name, parts in REGIMES.items() if parts.panel}
_FILES = _files_in(files("solvwatch") / "page") | {
    f"regimes/{name}.js": file for name, file in _PANELS.items()
}
_MADE = {"regimes.js": "".join(f'export * as {name} from "./regimes/{name}.js";\n' for name in _PANELS)}


class Profile(Value):
    name: str | None
    """Null until an `entity` event states it."""
    regime: str
    form: list[FormRow]
    has_netting_sets: bool
    measures: list[str]
    """Those beside capital that are switched on."""
    liquidity_form: list[FormRow] = Field(default_factory=list, exclude_if=not_)


def _profile(live: LiveAssessment) -> Profile:
    statement, regime = live.day.statement, regime_of(live.day)
    return Profile(
        name=statement.name if statement else None,
        regime=regime.name,
        form=list(regime.form),
        has_netting_sets=MARGIN.is_on(live.day),
        measures=[measure.name for measure in switched_on(live.day)],
        liquidity_form=LV1_LABELS if LIQUIDITY.is_on(live.day) else [],
    )


@router.get("/", include_in_schema=False)
@minds_entities
def get_page() -> Response:
    return get_page_file("index.html")


@router.get("/page/{name:path}", include_in_schema=False)
@minds_entities
def get_page_file(name: str) -> Response:
    if name not in _FILES and name not in _MADE:
        raise NotFound(Phrase("the page has no such file"))
    media_type = _MEDIA_TYPES[name.rpartition(".")[2]]
    content = _FILES[name].read_bytes() if name in _FILES else _MADE[name]
    return Response(content, media_type=media_type, headers={"Content-Security-Policy": _POLICY})


@router.get("/v1/entities/{entity}/profile")
async def get_profile(monitor: RunningMonitor, entity: Entity) -> Profile:
    """The entity's name, its regime, and the rows of that regime's form in German and English.

    Each row of `form` has `number`, `label_de`, `label_en` and `unit`. `has_netting_sets` is true where
    margin applies. `measures` names those beside capital that are switched on; each has a tab.
    With liquidity, `liquidity_form` has the detail rows and the two totals of LV 1.
    """
    return await monitor.look(entity, _profile)
