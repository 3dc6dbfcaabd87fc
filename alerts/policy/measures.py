"""The measures beside capital that raise alerts."""

from typing import Any

from alerts.policy.liquidity import LIQUIDITY_ALERTS
from alerts.policy.margin import MARGIN_ALERTS
from alerts.policy.states import Alerting
from alerts.policy.thresholds import THRESHOLD_ALERTS

ALERTING: list[Alerting[Any, Any]] = [MARGIN_ALERTS, LIQUIDITY_ALERTS, THRESHOLD_ALERTS]
