import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from core.basics.errors import Refused
from solvwatch.service.ecb_download import MAX_BYTES, fetch_rates
from tests.support.service import eventually, served


def daily(rate, currency="USD"):
    return (
        '<Envelope xmlns="http://www.ecb.int/vocabulary/2002-08-01/eurofxref"><Cube><Cube time="2025-05-09">'
        f'<Cube currency="{currency}" rate="{rate}"/></Cube></Cube></Envelope>'
    ).encode()


@pytest.fixture
def ecb():
    state = SimpleNamespace(status=200, body=daily("1.25"), stalled=False, requests=0)
    closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            state.requests += 1
            self.send_response(state.status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            if state.stalled:
                closing.wait()
            else:
                self.wfile.write(state.body)

        def log_message(self, *_):
            """Keep the test output quiet."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        state.url = f"http://127.0.0.1:{server.server_port}/daily.xml?key=hidden"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield state
        closing.set()
        server.shutdown()


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"status": 302}, "HTTP 302"),
        ({"body": b" " * (MAX_BYTES + 1)}, "larger than 1 MiB"),
        ({"body": b"<html>Maintenance</html>"}, "not the ECB's reference rates"),
        ({"body": daily("-1")}, "not a rate above zero"),
        ({"stalled": True}, "did not arrive within"),
    ],
)
async def test_a_bad_answer_is_refused_with_its_cause(ecb, answer, cause):
    vars(ecb).update(answer)
    with pytest.raises(Refused, match=cause):
        await fetch_rates(ecb.url, timeout_seconds=0.5 if ecb.stalled else 20)


def open_book(service, entity, *more):
    events = [{"type": "position", "id": "p", "kind": "property", "amount": 1000, "currency": "USD"}, *more]
    envelope = {"entity": entity, "at": "2025-05-09T16:00:00+02:00"}
    lines = (json.dumps(envelope | {"event_id": f"a{n}"} | event) for n, event in enumerate(events))
    assert service.post("/v1/events", "\n".join(lines).encode())["rejected"] == []


def holds(service, entity, charge):
    """USD 1,000 of property, at 100 % and 8 %."""
    return charge in service.get(f"/v1/entities/{entity}/status")["rows"].values()


def logged(service, event):
    return [entry for entry in service.log() if entry["event"] == event]


def test_every_entity_gets_the_rates_once_despite_failures_and_then_their_correction(ecb, tmp_path):
    ecb.status = 503
    with served(tmp_path, ecb_poll="true", ecb_url=ecb.url, ecb_interval=0.2) as service:
        open_book(service, "first")
        open_book(service, "own", {"type": "fx_rates", "date": "2025-05-09", "rates": {"USD": "4"}})
        assert "HTTP 503" in eventually(lambda: logged(service, "ecb_fetch_failed"))[0]["cause"]
        ecb.status = 200
        eventually(lambda: holds(service, "first", "64.00"))

        ecb.body = daily("1", "QQQ")
        eventually(lambda: "QQQ" in logged(service, "ecb_fetch_failed")[-1]["cause"])
        open_book(service, "later")
        eventually(lambda: holds(service, "later", "64.00"))

        ecb.body = daily("1.6")
        eventually(lambda: holds(service, "first", "50.00") and holds(service, "later", "50.00"))
        enough = ecb.requests + 3
        eventually(lambda: ecb.requests > enough)
        submitted = sorted(entry["entity"] for entry in logged(service, "ecb_rates_submitted"))
        assert submitted == ["first", "first", "later", "later"]
        assert holds(service, "own", "20.00")
        assert service.get("/v1/entities/first/status")["rejects"] == 0
        assert "hidden" not in service.log_file.read_text()
        assert service.stop() == 0


def test_nothing_is_fetched_unless_polling_is_switched_on(ecb, tmp_path):
    with served(tmp_path, ecb_url=ecb.url, ecb_interval=0.01) as service:
        open_book(service, "first")
        gaps = service.get("/v1/entities/first/status")["gaps"]
    assert "fx_rates:USD" in [gap["subject"] for gap in gaps]
    assert ecb.requests == 0
