"""The servers of production, on loopback ports that stay the same when a test restarts them."""

import asyncio
import base64
import itertools
import shutil
import socket
import subprocess
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.errors import KafkaError

from streams.embedded.binaries import valkey_binary
from streams.embedded.server import LOOPBACK, free_port

KAFKA_LIBS = Path(__file__).parents[2] / "build" / "kafka" / "libs"
_START_SECONDS = 90
_JAVA = [
    "java",
    "-Xmx384m",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
    "-cp",
    f"{KAFKA_LIBS}/*",
]


class _Server:
    def __init__(self, directory):
        self.directory = Path(directory).absolute()
        self.directory.mkdir(parents=True, exist_ok=True)
        self.log_file = self.directory / "server.log"
        self.port = free_port()
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    @property
    def is_running(self):
        return self.process is not None and self.process.poll() is None

    def start(self):
        """Return once it answers, with the data it had before."""
        if self.is_running:
            return
        command = self._command()
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(command, cwd=self.directory, stdout=log, stderr=log)
        deadline = time.monotonic() + _START_SECONDS
        try:
            while not self._answers():
                assert self.is_running and time.monotonic() < deadline, self.log_file.read_text()[-4000:]
                time.sleep(0.05)
        except BaseException:
            self.kill()
            raise

    def kill(self):
        if self.process is not None:
            self.process.kill()
            self.process.wait()

    def stop(self):
        if self.is_running:
            self.process.terminate()
            self.process.wait(_START_SECONDS)


class ApacheKafka(_Server):
    """One KRaft node. In the name of a property, `_` stands for a dot."""

    def __init__(self, directory, **properties):
        super().__init__(directory)
        self.address = f"{LOOPBACK}:{self.port}"
        self.controller = controller = f"{LOOPBACK}:{free_port()}"
        self.cluster_id = base64.urlsafe_b64encode(uuid.uuid4().bytes).decode().rstrip("=")
        self.properties = {
            "process.roles": "broker,controller",
            "node.id": 1,
            "controller.quorum.voters": f"1@{controller}",
            "controller.listener.names": "CONTROLLER",
            "inter.broker.listener.name": "PLAINTEXT",
            "listeners": f"PLAINTEXT://{self.address},CONTROLLER://{controller}",
            "listener.security.protocol.map": "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT",
            "log.dirs": self.directory / "data",
            "auto.create.topics.enable": "false",
            "offsets.topic.num.partitions": 1,
            "offsets.topic.replication.factor": 1,
            "transaction.state.log.num.partitions": 1,
            "transaction.state.log.replication.factor": 1,
            "transaction.state.log.min.isr": 1,
            "group.initial.rebalance.delay.ms": 0,
            "log.cleaner.dedupe.buffer.size": 2 << 20,
            # A killed broker may register again only when its session has run out.
            "broker.heartbeat.interval.ms": 500,
            "broker.session.timeout.ms": 4000,
            "controller.quorum.election.timeout.ms": 100,
        } | {name.replace("_", "."): value for name, value in properties.items()}
        self.format_arguments = []

    def add_listener(self, protocol):
        """Before the start. Returns the address of the new listener, which is named as its protocol."""
        address = f"{LOOPBACK}:{free_port()}"
        self.properties["listeners"] += f",{protocol}://{address}"
        self.properties["listener.security.protocol.map"] += f",{protocol}:{protocol}"
        return address

    def reset_topics(self):
        """Delete every topic but Kafka's own."""

        async def delete(admin):
            while topics := [name for name in await admin.list_topics() if not name.startswith("__")]:
                await admin.delete_topics(topics)
                await asyncio.sleep(0.05)

        self.administer(delete)

    def administer(self, action):
        """Run `await action(admin_client)`, on a thread of its own so that async tests can call this too."""

        async def run():
            admin = AIOKafkaAdminClient(bootstrap_servers=self.address, request_timeout_ms=20_000)
            try:
                await admin.start()
                return await action(admin)
            finally:
                await admin.close()

        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, run()).result()

    def _command(self):
        assert any(KAFKA_LIBS.glob("kafka_*.jar")), "Apache Kafka is missing: run `make kafka-jars`"
        file = self.directory / "server.properties"
        file.write_text("".join(f"{name}={value}\n" for name, value in self.properties.items()))
        if not (self.directory / "data" / "meta.properties").exists():
            tool = [*_JAVA, "kafka.tools.StorageTool", "format", f"--cluster-id={self.cluster_id}"]
            done = subprocess.run([*tool, "-c", file, *self.format_arguments], capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr
        return [*_JAVA, "kafka.Kafka", file]

    def _answers(self):
        with suppress(OSError, KafkaError):
            socket.create_connection((LOOPBACK, self.port), timeout=2).close()
            return bool(self.administer(lambda admin: admin.describe_cluster())["brokers"])
        return False


class KafkaCluster:
    """Nodes that each hold every partition. `kill` ends one of them, each in its turn."""

    def __init__(self, directory, size):
        self._nodes = [
            ApacheKafka(
                directory / f"node-{number}",
                node_id=number,
                default_replication_factor=size,
                offsets_topic_replication_factor=size,
                min_insync_replicas=size // 2 + 1,
                controller_quorum_election_timeout_ms=1000,
            )
            for number in range(1, size + 1)
        ]
        voters = ",".join(f"{number}@{node.controller}" for number, node in enumerate(self._nodes, 1))
        for node in self._nodes:
            node.cluster_id = self._nodes[0].cluster_id
            node.properties["controller.quorum.voters"] = voters
        self._victims = itertools.cycle(self._nodes)
        self.address = ",".join(node.address for node in self._nodes)
        self.reset_topics = self._nodes[0].reset_topics

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for node in self._nodes:
            node.kill()

    def start(self):
        # None answers before a majority runs.
        with ThreadPoolExecutor(len(self._nodes)) as threads:
            list(threads.map(ApacheKafka.start, self._nodes))

    def kill(self):
        next(self._victims).kill()


class RedisServer(_Server):
    """The system's redis-server, or else the embedded Valkey. Arguments are as on its command line."""

    def __init__(self, directory, *arguments):
        super().__init__(directory)
        self.url = f"redis://{LOOPBACK}:{self.port}/0"
        self.arguments = [str(argument) for argument in arguments]

    def _command(self):
        return [
            shutil.which("redis-server") or valkey_binary(),
            *("--bind", LOOPBACK, "--port", str(self.port), "--save", ""),
            *("--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"),
            *self.arguments,
        ]

    def _answers(self):
        with suppress(OSError), socket.create_connection((LOOPBACK, self.port), timeout=2) as link:
            link.sendall(b"PING\r\n")
            return link.recv(64).startswith((b"+PONG", b"-NOAUTH"))
        return False


class RedisSentinel(RedisServer):
    """It decides alone, and soon."""

    def __init__(self, directory, name, primary_port, password):
        super().__init__(directory)
        (self.directory / "sentinel.conf").write_text(
            f"bind {LOOPBACK}\nport {self.port}\nrequirepass {password}\n"
            f"sentinel monitor {name} {LOOPBACK} {primary_port} 1\n"
            f"sentinel down-after-milliseconds {name} 1500\nsentinel failover-timeout {name} 3000\n"
        )

    def _command(self):
        return [super()._command()[0], "sentinel.conf", "--sentinel"]
