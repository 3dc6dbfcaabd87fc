"""The routers and the layers around them, put together."""

from collections.abc import Sequence
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from solvwatch.access.keyring import Keyring
from solvwatch.api import routes
from solvwatch.api.middleware import errors
from solvwatch.api.middleware.access import Gate
from solvwatch.api.middleware.bodies import BodyLimit
from solvwatch.api.middleware.browsers import SecurityHeaders
from solvwatch.api.middleware.languages import SpeakAsAsked
from solvwatch.api.middleware.paths import KeepEncodedSlashes
from solvwatch.api.middleware.permissions import REFERENCE_ASSETS
from solvwatch.api.middleware.stopping import AnswerWhenCutOff
from solvwatch.api.routes import health
from solvwatch.basics.modules import modules_in
from solvwatch.regimes import REGIMES
from streams.worker.monitor import Monitor


def create_app(monitor: Monitor, keyring: Keyring | None = None, secrets: Sequence[str] = ()) -> FastAPI:
    app = FastAPIOffline(
        title="solvwatch",
        summary="Capital adequacy under the WuSolvV: events in, closes and § 6 notices out.",
        version=version("solvwatch"),
        redoc_url=None,
        static_url=REFERENCE_ASSETS,
        redirect_slashes=False,
        swagger_ui_parameters={"validatorUrl": None},
        responses=errors.DOCUMENTED,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.monitor = monitor
    app.state.keyring = keyring or Keyring()
    for topic in modules_in(routes, *(each.routes for each in REGIMES.values())).values():
        app.include_router(topic.router)
    errors.answer_errors_as_json(app, secrets)
    # Innermost first. The gate must see the very path that the router sees.
    app.add_middleware(AnswerWhenCutOff)
    app.add_middleware(BodyLimit)
    app.add_middleware(Gate, keyring=app.state.keyring, open_paths=health.OPEN_PATHS)
    app.add_middleware(KeepEncodedSlashes)
    app.add_middleware(SecurityHeaders)
    app.add_middleware(SpeakAsAsked)
    return app
