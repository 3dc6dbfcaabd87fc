"""TLS, SASL and ACLs, against servers that insist on them."""

import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
import trustme
from cryptography.hazmat.primitives import serialization as forms

from streams.basics.config import KafkaSecurity
from streams.basics.errors import Unavailable
from streams.embedded.server import LOOPBACK, free_port
from streams.kafka.security import security_options
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.monitors import date
from tests.support.places import ROOT
from tests.support.servers import ApacheKafka, RedisServer

PASSWORD = "right-horse-battery"
WRONG = "wrong-horse-battery"
MECHANISMS = ["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"]
MANUAL = ROOT / "docs/operator/servers.md"


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("pem"), trustme.CA()
    server, client = authority.issue_cert(LOOPBACK), authority.issue_cert("solvwatch.example")
    blobs = {
        "ca": authority.cert_pem,
        "other_ca": trustme.CA().cert_pem,
        "server": server.private_key_and_cert_chain_pem,
        "client": client.cert_chain_pems[0],
        "client_key": client.private_key_pem,
    }
    for name, blob in blobs.items():
        blob.write_to_path(folder / name)
    return SimpleNamespace(**{name: folder / name for name in blobs})


@pytest.fixture(scope="module")
def listeners(tmp_path_factory, pem):
    # Java reads only PKCS #8 keys.
    chain = pem.server.read_bytes()
    key = forms.load_pem_private_key(chain, None)
    keystore = pem.server.with_name("keystore")
    keystore.write_bytes(
        key.private_bytes(forms.Encoding.PEM, forms.PrivateFormat.PKCS8, forms.NoEncryption())
        + chain[chain.index(b"-----BEGIN CERTIFICATE") :]
    )
    kafka = ApacheKafka(
        tmp_path_factory.mktemp("secure"),
        ssl_keystore_type="PEM",
        ssl_keystore_location=keystore,
        ssl_truststore_type="PEM",
        ssl_truststore_location=pem.ca,
        sasl_enabled_mechanisms=",".join(MECHANISMS),
    )
    modules = "org.apache.kafka.common.security"
    kafka.properties["listener.name.ssl.ssl.client.auth"] = "required"
    for mechanism in MECHANISMS:
        setting = f"listener.name.sasl_ssl.{mechanism.lower()}.sasl.jaas.config"
        if mechanism == "PLAIN":
            kafka.properties[setting] = (
                f'{modules}.plain.PlainLoginModule required user_monitor="{PASSWORD}";'
            )
        else:
            kafka.properties[setting] = f"{modules}.scram.ScramLoginModule required;"
            kafka.format_arguments += ["--add-scram", f"{mechanism}=[name=monitor,password={PASSWORD}]"]
    addresses = {protocol: kafka.add_listener(protocol) for protocol in ("SSL", "SASL_SSL")}
    with kafka:
        yield addresses


@pytest.fixture
def secure_redis(tmp_path, pem):
    """Its only user has the rule that the manual gives."""
    [rule] = re.findall(r"^user solvwatch .*$", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    users, port = tmp_path / "users.acl", free_port()
    if not shutil.which("redis-server") or b"v=7.0." not in subprocess.check_output(["redis-server", "-v"]):
        rule += " +waitaof"
    users.write_text(f"user default off\n{rule.replace('PASSWORD', PASSWORD)}\n")
    tls = ["--tls-port", port, "--tls-cert-file", pem.server, "--tls-key-file", pem.server]
    server = RedisServer(tmp_path / "secure", *tls, "--tls-auth-clients", "no", "--aclfile", users)
    try:
        server.start()
    except AssertionError as failure:
        if not re.search("tls-port|Failed finding TLS support", str(failure)):
            raise
        pytest.skip("this Redis was built without TLS")
    with server:
        yield f"rediss://solvwatch:{PASSWORD}@{LOOPBACK}:{port}/0"


async def works(monitor):
    books = Books().counterparty("anna", "natural_person", name="Anna Beispiel")
    async with monitor:
        receipt = await monitor.submit(books.position("house", "property", "20000000").news() + b"\n{")
        assert (receipt.accepted, len(receipt.rejected)) == (7, 1)
        assert (await monitor.seal("test-eg", date("2026-02-27"))).shortfall == 600_000
        assert len(await monitor.notices("test-eg")) == 1
        assert (await monitor.erase("test-eg", "anna")).names == 1
        assert (await monitor.status("test-eg")).rows["0270"] == 1_600_000
        assert b"solvwatch_" in await monitor.metrics()
        assert await monitor.problems() == []


async def refused(opening, cause):
    with pytest.raises(Unavailable, match=cause) as refusal:
        await opening.__aenter__()
    assert "horse" not in str(refusal.value)


@pytest.mark.kafka
async def test_kafka_with_tls_checks_both_certificates(site, listeners, pem):
    site.kafka = listeners["SSL"]
    security = KafkaSecurity("SSL", pem.ca, pem.client, pem.client_key)
    await works(site.monitor(kafka_security=security))
    await refused(site.monitor(kafka_security=replace(security, ca_file=pem.other_ca)), "not trusted")
    await refused(site.monitor(kafka_security=KafkaSecurity("SSL", pem.ca)), "client certificate")
    other_name = site.kafka.replace(LOOPBACK, "localhost")
    await refused(site.monitor(kafka=other_name, kafka_security=security), "Hostname mismatch")


@pytest.mark.kafka
@pytest.mark.parametrize("mechanism", MECHANISMS)
async def test_kafka_with_sasl_takes_only_the_right_password(site, listeners, pem, mechanism, caplog):
    site.kafka = listeners["SASL_SSL"]
    security = KafkaSecurity(
        "SASL_SSL", pem.ca, sasl_mechanism=mechanism, username="monitor", password=PASSWORD
    )
    async with site.monitor(kafka_security=security) as monitor:
        await monitor.submit(Books(mechanism).position("house", "property", "100").news())
        assert (await monitor.seal(mechanism, date("2026-02-27"))).rows["0270"] == 8
    await refused(site.monitor(kafka_security=replace(security, password=WRONG)), "user name or password")
    assert "horse" not in caplog.text


@pytest.mark.parametrize(
    ("security", "cause"),
    [
        (KafkaSecurity(ca_file=Path("ca.pem")), "uses no TLS"),
        (KafkaSecurity("SSL", password=PASSWORD), "uses no SASL"),
        (KafkaSecurity("SASL_SSL", username="monitor"), "needs a user name and a password"),
        (KafkaSecurity("SSL", ca_file=Path("absent.pem")), "absent.pem"),
    ],
)
def test_kafka_settings_that_do_not_fit_together_are_refused(security, cause):
    with pytest.raises(Unavailable, match=cause):
        security_options(security)


async def test_redis_works_over_tls_with_the_acl_rule_of_the_manual(site, secure_redis, pem):
    await works(site.monitor(redis=secure_redis, redis_ca_file=pem.ca))


async def test_redis_with_a_wrong_certificate_or_password_is_refused(secure_redis, pem):
    await refused(open_store(secure_redis, pem.other_ca), "certificate verify failed")
    await refused(open_store(secure_redis.replace(LOOPBACK, "localhost"), pem.ca), "Hostname mismatch")
    await refused(open_store(secure_redis.replace(PASSWORD, WRONG), pem.ca), "password")
    await refused(open_store(f"{secure_redis}?ssl_cert_reqs=none"), "always verified")
    await refused(open_store(secure_redis.replace("rediss", "redis"), pem.ca), "rediss://")
    await refused(open_store(f"redis://localhost:{PASSWORD}/x@{LOOPBACK}"), "percent-encoded")
