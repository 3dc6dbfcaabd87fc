"""Fetches the ECB's daily file, within limits of size and time."""

import asyncio
import logging

import httpx

from alerts.channels.hosts import is_loopback
from core.basics.errors import Refused
from solvwatch.files.common.records import Fault
from solvwatch.files.formats import ecb_csv, ecb_xml
from solvwatch.files.formats._rates import DayRates, day_rates
from solvwatch.files.sources.source import Source

DAILY_FILE = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-daily.xml"
MAX_BYTES = 2**20
TIMEOUT_SECONDS = 30.0


async def fetch_rates(url: str, timeout_seconds: float = TIMEOUT_SECONDS) -> list[DayRates]:
    """The URL may hold a credential, so no refusal quotes it."""
    logging.getLogger("httpx").setLevel(logging.WARNING)  # at INFO it logs each URL in full
    try:
        async with asyncio.timeout(timeout_seconds):
            content = await _download(httpx.URL(url))
    except TimeoutError:
        raise Refused(f"the file did not arrive within {timeout_seconds:g} seconds") from None
    except httpx.HTTPError as error:
        cause = f": {error}" if isinstance(error, httpx.ConnectError) else ""
        raise Refused(f"the server did not answer: {type(error).__name__}{cause}") from None
    return await asyncio.to_thread(_rates_in, Source("the ECB's file", content))


async def _download(url: httpx.URL) -> bytes:
    client = httpx.AsyncClient(
        headers={"Accept-Encoding": "identity"},
        timeout=None,  # the caller limits the whole exchange
        follow_redirects=False,
        trust_env=not is_loopback(url.host),  # a proxy cannot reach this machine's loopback
    )
    content = bytearray()
    async with client, client.stream("GET", url) as response:
        if response.status_code != httpx.codes.OK:
            raise Refused(f"the server answered HTTP {response.status_code}")
        async for chunk in response.aiter_raw():  # never unpacked, so the limit holds for memory too
            content += chunk
            if len(content) > MAX_BYTES:
                raise Refused(f"the file is larger than {MAX_BYTES >> 20} MiB")
    return bytes(content)


def _rates_in(source: Source) -> list[DayRates]:
    if ecb_xml.recognises(source):
        days = day_rates(source, ecb_xml.quotes(source))
    elif ecb_csv.recognises(source):
        days = day_rates(source, ecb_csv.quotes(source))
    else:
        raise Refused("the answer is not the ECB's reference rates as XML or CSV")
    found = []
    for day in days:
        if isinstance(day, Fault):
            raise Refused(str(day))
        found.append(day)
    return found
