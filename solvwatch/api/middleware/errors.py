"""Every error is answered as {"error": message}."""

from collections.abc import Mapping, Sequence
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from core.basics.errors import Refused
from core.basics.language import Phrase, speaking
from core.basics.language.complaints import complaint
from solvwatch.api.middleware.browsers import CONTENT_POLICY, SECURITY_HEADERS
from solvwatch.api.middleware.languages import language_of
from solvwatch.basics.redaction import redacted
from streams.basics.errors import NotFound, TooEarly, TooLate, Unavailable


class Error(BaseModel):
    error: str


DOCUMENTED: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "The request is refused.", "model": Error},
    "5XX": {"description": "The monitor cannot answer now.", "model": Error},
}
_STATUS_OF = {NotFound: 404, TooEarly: 409, TooLate: 409, Refused: 422, Unavailable: 503}


def error_response(status: int, message: str, headers: Mapping[str, str] | None = None) -> JSONResponse:
    spoken = Phrase.of(message).spoken
    return JSONResponse({"error": spoken.encode(errors="backslashreplace").decode()}, status, headers)


def answer_errors_as_json(app: FastAPI, secrets: Sequence[str] = ()) -> None:
    app.state.secrets = secrets
    for kind in _STATUS_OF:
        app.exception_handler(kind)(_expected)
    app.exception_handler(HTTPException)(_http)
    app.exception_handler(RequestValidationError)(_invalid_parameter)
    app.exception_handler(ClientDisconnect)(_broken_off)
    app.exception_handler(Exception)(_unexpected)


async def _expected(request: Request, error: Exception) -> JSONResponse:
    status = next(status for kind, status in _STATUS_OF.items() if isinstance(error, kind))
    return error_response(status, redacted(Phrase.of(error).spoken, request.app.state.secrets))


async def _http(request: Request, error: HTTPException) -> JSONResponse:
    route = f"{request.method} {request.scope['path']}"
    message = (
        Phrase("there is no route {route}; see /docs", route=route)
        if error.status_code in (404, 405)
        else error.detail
    )
    return error_response(error.status_code, message, error.headers)


async def _invalid_parameter(_request: Request, invalid: RequestValidationError) -> JSONResponse:
    faults = (f"{error['loc'][-1]}: " + complaint(error) for error in invalid.errors())
    return error_response(422, Phrase.joined("; ", faults))


async def _broken_off(_request: Request, _error: ClientDisconnect) -> JSONResponse:
    return error_response(400, Phrase("the body was cut short, and none of it was applied"))


async def _unexpected(request: Request, _error: Exception) -> JSONResponse:
    # The server logs the traceback; its text may hold what a caller must not see.
    # This answer is made outside all middleware, so it brings its own headers.
    message = Phrase("internal error; the monitor's log has the cause")
    with speaking(language_of(request.scope)):
        return error_response(500, message, SECURITY_HEADERS | CONTENT_POLICY)
