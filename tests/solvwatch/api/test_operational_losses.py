import json

from tests.core.law.solvv.test_operational_losses import bank
from tests.support.service import solvwatch

PATH = "/v1/entities/losing-bank/operational-losses"


def test_the_monitor_sums_a_banks_losses(service):
    assert service.post("/v1/events", bank("losing-bank").news())["rejected"] == []
    assert service.get(PATH)["total"]["net"] == "1220.10"
    assert service.http.get(f"{PATH}?since=soon").status_code == 422
    asked = ("--entity", "losing-bank", "--since", "2025-12-01", "--url", service.url, "--json")
    assert json.loads(solvwatch("operational-losses", *asked).stdout)["total"]["net"] == "450.00"
