# PostgreSQL, one API replica and any number of workers. See docs/deployment.md.
#
#   printf 'POSTGRES_PASSWORD=%s\nGANC_WRITE_KEYS=%s\n' \
#       "$(openssl rand -hex 24)" "$(openssl rand -hex 24)" > .env
#   docker compose up --build --detach --scale worker=3

name: ganc

x-environment: &environment
  GANC_DATABASE_URL: postgres://ganc:${POSTGRES_PASSWORD:?set it in .env}@database/ganc
  GANC_WRITE_KEYS: ${GANC_WRITE_KEYS:?set it in .env}

x-replica: &replica
  build: ..
  restart: unless-stopped
  depends_on:
    database:
      condition: service_healthy
  # The memory budget follows from this limit.
  mem_limit: ${REPLICA_MEMORY:-4g}
  stop_grace_period: 15s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: ganc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ganc]
      interval: 2s
      retries: 30

  api:
    <<: *replica
    environment:
      <<: *environment
      GANC_ROLE: api
      # Large archives are spooled to disk, and the image's volume is the one writable place.
      TMPDIR: /data
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *replica
    environment:
      <<: *environment
      GANC_ROLE: worker
      GANC_WORKERS: "1"
    deploy:
      replicas: 2

volumes:
  database:
