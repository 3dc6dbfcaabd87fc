import asyncio
import socket
from types import SimpleNamespace

import httpx

from solvwatch.api.app import create_app
from solvwatch.service import http


async def test_a_request_that_a_stop_cuts_off_is_answered_with_503(monkeypatch):
    monkeypatch.setattr(http, "_SECONDS_FOR_OPEN_REQUESTS", 0.05)
    waiting = asyncio.Event()

    async def never_applied(*_):
        waiting.set()
        await asyncio.Future()

    app = create_app(SimpleNamespace(end_load=never_applied))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/v1/loads"
        async with httpx.AsyncClient(trust_env=False) as client:
            async with http.serving_http(app, listener):
                request = asyncio.create_task(client.post(url, json={"parts": ["0" * 32]}))
                await asyncio.wait_for(waiting.wait(), 10)
            response = await request
    assert response.status_code == 503
    assert "stopping" in response.json()["error"]
