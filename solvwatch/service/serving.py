"""What `solvwatch serve` does."""

from pathlib import Path

import structlog

from core.basics.errors import Refused
from solvwatch.access.keyring import Keyring
from solvwatch.basics.errors import Failed
from solvwatch.basics.logs import configure_logs
from solvwatch.basics.redaction import redacted
from solvwatch.basics.stopping import stop_request
from solvwatch.service import interpreter
from solvwatch.service.channels import configured_channels
from solvwatch.service.configuration import monitor_config
from solvwatch.service.ecb_download import DAILY_FILE
from solvwatch.service.ecb_poller import EcbPoller
from solvwatch.service.folders import writable_folder
from solvwatch.service.listener import listen, url_of
from solvwatch.service.running import Service
from solvwatch.service.servers import start_servers
from solvwatch.settings import Settings, revealed
from streams.basics.clock import SystemClock
from streams.basics.errors import MonitorError

log = structlog.get_logger(__name__)

_RELEASERS_NEEDED = 2


def serve_until_stopped(settings: Settings, data_dir: Path, host: str, port: int) -> None:
    configure_logs(settings.log_level, settings.secrets())
    interpreter.tune()
    if not stop_request.made:
        try:
            _serve(settings, data_dir, host, port)
        except (MonitorError, Failed) as error:
            raise Failed(redacted(str(error), settings.secrets())) from None
    log.info("stopped")


def _keyring(settings: Settings) -> Keyring:
    keyring = Keyring(revealed(settings.api_token), settings.tokens_file)
    if settings.two_person_release and len(keyring.releasers()) < _RELEASERS_NEEDED:
        raise Refused(
            "SOLVWATCH_TWO_PERSON_RELEASE needs two named tokens with the role 'release' in "
            "SOLVWATCH_TOKENS_FILE, or no notice could leave; see `solvwatch token --help`"
        )
    return keyring


def _serve(settings: Settings, data_dir: Path, host: str, port: int) -> None:
    keyring = _keyring(settings)
    with listen(host, port, has_token=keyring.is_in_use) as listener:
        data_dir = writable_folder(data_dir)
        channels = configured_channels(settings, writable_folder(data_dir / "notices"))

        async def announce_and_wait() -> None:
            log.info(
                "ready",
                url=url_of(listener),
                data_dir=str(data_dir),
                kafka=servers.kafka,
                channels=[channel.name for channel in channels],
            )
            await interpreter.keep_tidy()

        with start_servers(settings.kafka, revealed(settings.redis), data_dir) as servers:
            config = monitor_config(settings, servers, channels)
            poller = EcbPoller(revealed(settings.ecb_url) or DAILY_FILE, settings.ecb_interval)
            side_jobs = [poller.run] if settings.ecb_poll else []
            service = Service(
                servers, config, SystemClock(), listener, keyring, settings.secrets(), side_jobs
            )
            service.run(announce_and_wait)
