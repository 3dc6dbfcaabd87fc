"""Secrets from files, through `serve` at debug level, with a mail server that demands STARTTLS."""

import base64
import ssl

import pytest
import trustme

from tests.support.cases import case_lines
from tests.support.receivers import smtp_receiver, webhook_receiver
from tests.support.service import bearer, eventually, renamed, served, solvwatch


@pytest.mark.parametrize("trusted", [True, False])
def test_mail_goes_to_a_verified_server_only_and_no_secret_shows(tmp_path, trusted):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    (authority if trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "ca.pem")
    with smtp_receiver("starttls", context, ("monitor", "hush-smtp")) as smtp, webhook_receiver() as webhook:
        webhook.status = 500
        secrets = {
            "api_token": "hush-token",
            "smtp_password": "hush-smtp",
            "webhook_url": f"{webhook.url}/hush-path",
            "webhook_secret": "hush-key",
        }
        for name, secret in secrets.items():
            (tmp_path / name).write_text(f"{secret}\n")
        with served(
            tmp_path / "data",
            **{f"{name}_file": tmp_path / name for name in secrets},
            log_level="debug",
            smtp_host=smtp.host,
            smtp_port=smtp.port,
            smtp_ca_file=tmp_path / "ca.pem",
            smtp_username="monitor",
            smtp_sender="monitor@coop.example",
            mail_bafin="notices@bafin.example",
        ) as service:
            refused = service.http.get("/v1/entities", headers=bearer("hush-wrong"))
            assert refused.status_code == 401
            service.http.headers.update(bearer("hush-token"))
            service.post("/v1/events", renamed(case_lines("cooperative"), "nord-eg"))
            service.post("/v1/entities/nord-eg/closes/2026-04-02")

            def tried():
                (notice,) = service.get("/v1/entities/nord-eg/notices")
                return all(each["attempts"] for each in notice["deliveries"]) and str(notice)

            notice = eventually(tried)
            answers = [service.http.get(path).text for path in ("/readyz", "/metrics")]
            service.stop()
            shown = "".join([notice, refused.text, *answers, service.log_file.read_text()])
    assert (bool(smtp.received), "certificate" in notice.lower()) == (trusted, not trusted)
    assert webhook.attempts[0].path == "/hook/hush-path"
    assert "hush" not in shown
    assert base64.b64encode(b"\0monitor\0hush-smtp").decode() not in shown


def test_a_failed_start_does_not_show_the_store_s_password(tmp_path):
    (tmp_path / "url").write_text(f"unix://{tmp_path}/no.sock?password=hush-redis")
    run = solvwatch(
        "serve", "--data-dir", tmp_path, "--port", 0, redis_file=tmp_path / "url", log_level="debug"
    )
    assert run.returncode == 1
    assert "Redis" in run.stderr.splitlines()[-1]
    assert "hush" not in run.stderr
