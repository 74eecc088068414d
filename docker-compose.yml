# POSTGRES_PASSWORD=... docker compose up --build        See docs/deployment.md.
name: taktline

x-taktline: &taktline
  build: .
  init: true
  restart: unless-stopped
  environment:
    TAKTLINE_DATABASE_URL: postgresql://taktline@postgres/taktline
    TAKTLINE_BROKER_URL: redis://redis:6379/0
    TAKTLINE_ALLOWED_HOSTS: ${TAKTLINE_ALLOWED_HOSTS:-localhost}
    # Apart from the URL, where some characters would need escaping.
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a password for the database}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-worker: &worker
  <<: *taktline
  volumes:
    - kernels:/cache

services:
  api:
    <<: *taktline
    command: [serve, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:${TAKTLINE_PORT:-8000}:8000 # There is no login, so it is published on this machine only.
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 30s

  worker:
    <<: *worker
    command: [worker]

  short-worker:
    <<: *worker
    command: [worker, --short-only]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: taktline
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, taktline]
      interval: 5s
      start_period: 30s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # Lost messages are sent again from the database.
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  kernels:
