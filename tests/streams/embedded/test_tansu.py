import asyncio
import shutil
from contextlib import asynccontextmanager

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic

from streams.embedded import embedded_broker


@asynccontextmanager
async def admin_of(broker):
    admin = AIOKafkaAdminClient(bootstrap_servers=broker.address)
    try:
        await admin.start()
        yield admin
    finally:
        await admin.close()


async def test_a_kafka_client_reads_what_another_wrote(tmp_path):
    with embedded_broker(tmp_path) as broker:
        async with asyncio.timeout(20):
            async with admin_of(broker) as admin:
                await admin.create_topics([NewTopic("events", num_partitions=1, replication_factor=1)])
            async with AIOKafkaProducer(bootstrap_servers=broker.address) as producer:
                await producer.send_and_wait("events", b"trade")
            async with AIOKafkaConsumer(bootstrap_servers=broker.address) as consumer:
                partition = TopicPartition("events", 0)
                consumer.assign([partition])
                consumer.seek(partition, 0)
                assert (await consumer.getone()).value == b"trade"


async def test_the_log_id_is_the_cluster_id_and_new_at_each_start(tmp_path):
    with embedded_broker(tmp_path) as first:
        pass
    with embedded_broker(tmp_path) as second:
        async with admin_of(second) as admin:
            assert (await admin.describe_cluster())["cluster_id"] == second.log_id
    assert second.log_id != first.log_id


def test_a_dotenv_file_above_the_directory_does_not_configure_the_broker(tmp_path):
    (tmp_path / ".env").write_text("SCHEMA_REGISTRY=no-such-scheme\n")
    with embedded_broker(tmp_path / "data") as broker:
        assert broker.address.startswith("127.0.0.1:")


def test_a_port_that_was_taken_for_one_start_is_used_again_at_the_next(tmp_path):
    with embedded_broker(tmp_path / "a") as first:
        shutil.copytree(tmp_path / "a", tmp_path / "copy")
        with embedded_broker(tmp_path / "copy") as beside:
            assert beside.address != first.address
    with embedded_broker(tmp_path / "copy") as alone:
        assert alone.address == first.address
