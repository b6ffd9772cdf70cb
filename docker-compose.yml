# A worker with durable RabbitMQ and Redis. The worker has no access control, so every port is published on loopback only.
name: dispatch

services:
  rabbitmq:
    image: rabbitmq:4.1
    # RabbitMQ files its data under its host name, so that must not change between runs.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: dispatch
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:-dispatch}
    ports: ["127.0.0.1:5672:5672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    healthcheck:
      test: ["CMD", "gosu", "rabbitmq", "rabbitmq-diagnostics", "-q", "check_port_connectivity"]
      interval: 5s
      timeout: 10s
      retries: 20
    restart: unless-stopped

  redis:
    image: redis:7.2
    # An event is acknowledged once Redis answers, so Redis must answer only once it is on disk.
    command: ["redis-server", "--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"]
    volumes: ["redis:/data"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20
    restart: unless-stopped

  worker:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    environment:
      DISPATCH_RABBITMQ: amqp://dispatch:${RABBITMQ_PASSWORD:-dispatch}@rabbitmq:5672/
      DISPATCH_REDIS: redis:6379
    ports: ["127.0.0.1:5080:5080"]
    depends_on:
      rabbitmq: { condition: service_healthy }
      redis: { condition: service_healthy }
    stop_grace_period: 20s
    restart: unless-stopped

volumes:
  rabbitmq:
  redis:
