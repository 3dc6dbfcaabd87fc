# The monitor with Apache Kafka, Redis and a mail catcher, on one host. See docs/operator/installation.md.

services:
  monitor:
    build: .
    command: ["serve", "--data-dir", "/data", "--host", "0.0.0.0", "--port", "8080"]
    environment:
      SOLVWATCH_API_TOKEN: ${SOLVWATCH_API_TOKEN:?set it to a secret of your own, such as the output of openssl rand -hex 32}
      SOLVWATCH_KAFKA: kafka:19092
      SOLVWATCH_REDIS: redis://redis:6379/0
      SOLVWATCH_SMTP_HOST: mail
      SOLVWATCH_SMTP_PORT: "1025"
      SOLVWATCH_SMTP_SECURITY: none
      SOLVWATCH_SMTP_SENDER: solvwatch@cooperative.example
      SOLVWATCH_MAIL_BAFIN: notices@bafin.example
      SOLVWATCH_MAIL_BUNDESBANK: notices@bundesbank.example
      SOLVWATCH_MAIL_INTERNAL: board@cooperative.example
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - monitor:/data
    depends_on:
      kafka:
        condition: service_healthy
      redis:
        condition: service_healthy
      mail:
        condition: service_healthy
    # The Dockerfile holds the health check, on /readyz.
    init: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    restart: unless-stopped

  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      # A client reconnects to the address it is told, so containers and the host each need a listener.
      KAFKA_LISTENERS: INTERNAL://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      # The defaults assume three brokers.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - "127.0.0.1:9092:9092"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:19092", "--list"]
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 60s
    stop_grace_period: 30s
    restart: unless-stopped

  # It has no password, so it publishes no port.
  redis:
    image: redis:8.2.2-alpine
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"]
    volumes:
      - redis:/data
    healthcheck:
      # redis-cli exits with 0 on an error reply too, such as the one while data is loading.
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      retries: 5
      start_period: 60s
    restart: unless-stopped

  mail:
    image: axllent/mailpit:v1.27.11
    environment:
      MP_DATABASE: /data/mailpit.db
      MP_DISABLE_VERSION_CHECK: "true"
    ports:
      - "127.0.0.1:8025:8025"
    volumes:
      - mail:/data
    healthcheck:
      test: ["CMD", "/mailpit", "readyz"]
      interval: 5s
      timeout: 3s
      retries: 5
    restart: unless-stopped

volumes:
  monitor:
  kafka:
  redis:
  mail:
