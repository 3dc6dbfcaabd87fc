"""The language of an answer: that of `?lang=`, else the one `Accept-Language` prefers, else English."""

import re

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from core.basics.language import Language, speaking

_RANGE = re.compile(r"\s*(de|en)(?:-[\w-]+)?\s*(?:;\s*q=([01](?:\.\d*)?)\s*)?")


def language_of(scope: Scope) -> Language:
    named = QueryParams(scope.get("query_string", b"")).get("lang", "")
    accepted = ",".join(Headers(raw=scope.get("headers", [])).getlist("accept-language"))
    for wishes in (named, accepted):
        ranges = filter(None, map(_RANGE.fullmatch, wishes.lower().split(",")))
        if wanted := [(each[1], weight) for each in ranges if (weight := float(each[2] or 1))]:
            return Language(max(wanted, key=lambda each: each[1])[0])
    return Language.ENGLISH


class SpeakAsAsked:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_varying(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).add_vary_header("Accept-Language")
            await send(message)

        with speaking(language_of(scope)):
            await self._app(scope, receive, send_varying)
