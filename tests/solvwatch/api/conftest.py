"""One served monitor for all API tests. Each test uses an entity of its own."""

import pytest

from tests.support.receivers import smtp_receiver, webhook_receiver
from tests.support.service import served


@pytest.fixture(scope="package")
def webhook():
    with webhook_receiver() as receiver:
        yield receiver


@pytest.fixture(scope="package")
def smtp():
    with smtp_receiver() as receiver:
        yield receiver


@pytest.fixture(scope="package")
def service(tmp_path_factory, webhook, smtp):
    with served(
        tmp_path_factory.mktemp("data"),
        webhook_url=webhook.url,
        webhook_secret="webhook-secret",
        smtp_host=smtp.host,
        smtp_port=smtp.port,
        smtp_security="none",
        smtp_sender="monitor@coop.example",
        mail_bafin="notices@bafin.example",
        mail_bundesbank="notices@bundesbank.example",
        mail_internal="board@coop.example, risk@coop.example",
    ) as service:
        yield service
