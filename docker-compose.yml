# Needs GRADER_DOMAIN, GRADER_SECRET_KEY and POSTGRES_PASSWORD in .env: see docs/containers.md.
name: grader

x-grader: &grader
  build: .
  init: true
  restart: unless-stopped
  environment:
    GRADER_DATABASE_URL: postgresql://grader@postgres/grader
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    GRADER_BROKER_URL: redis://redis:6379/0
    GRADER_SECRET_KEY: ${GRADER_SECRET_KEY:?Set GRADER_SECRET_KEY in .env}
    GRADER_SITE_URL: https://${GRADER_DOMAIN:?Set GRADER_DOMAIN in .env}
    GRADER_SMTP_URL: ${GRADER_SMTP_URL:-}
    GRADER_PROXIES: "1"
    GRADER_LOG_LEVEL: info
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      GRADER_DOMAIN: ${GRADER_DOMAIN:?Set GRADER_DOMAIN in .env}
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on:
      web: {condition: service_healthy}

  web:
    <<: *grader
    command: [grader, serve, --host, 0.0.0.0, --port, "8000"]
    deploy: {replicas: 2}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  worker:
    <<: *grader
    command: [grader, worker, --concurrency, "2"]
    deploy: {replicas: 1}
    stop_grace_period: 30s
    healthcheck:
      test: [CMD, grader, worker, --check]
      interval: 60s
      timeout: 45s  # the check itself waits for 30
      start_period: 30s

  sweep:
    <<: *grader
    command: [grader, sweep]

  migrate:
    <<: *grader
    command: [grader, migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: grader
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which is off while the image first fills its volume.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, grader]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    # It keeps nothing: the sweep sends again whatever it loses.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  certificates:
  database:
