# Two replicas that share one PostgreSQL and one Redis, behind one address: http://localhost:8080
#   GITHUB_TOKEN=… BURNLINE_REPOS=acme/app BURNLINE_PASSWORD=… docker compose up --build
services:
  burnline:
    build: .
    environment:
      BURNLINE_REPOS: ${BURNLINE_REPOS:-}
      BURNLINE_PROJECTS: ${BURNLINE_PROJECTS:-}
      # With a token, the server refuses to start unless it has a password or sign-in.
      BURNLINE_PASSWORD: ${BURNLINE_PASSWORD:-}
      BURNLINE_CLIENT_ID: ${BURNLINE_CLIENT_ID:-}
      BURNLINE_CLIENT_SECRET: ${BURNLINE_CLIENT_SECRET:-}
      GITHUB_TOKEN: ${GITHUB_TOKEN:-}
      GITHUB_API_URL: ${GITHUB_API_URL:-}
      BURNLINE_WEBHOOK_SECRET: ${BURNLINE_WEBHOOK_SECRET:-}
      BURNLINE_DIGEST_URL: ${BURNLINE_DIGEST_URL:-}
      # Only the front can reach the replicas, and it sets the forwarded headers itself.
      BURNLINE_CONFIG_JSON: '{ "trustProxy": true }'
      REDIS_URL: redis://redis:6379
      BURNLINE_DATABASE: postgres://burnline@postgres/burnline
      PGPASSWORD: ${POSTGRES_PASSWORD:-burnline}
    # For further keys, mount a config file:
    # volumes: ["./config.json:/app/config.json:ro"]
    deploy:
      replicas: 2
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    depends_on:
      redis:
        condition: service_started
      postgres:
        condition: service_healthy

  # The history. Only these containers can reach it. Its password is set when the volume is first filled.
  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_USER: burnline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-burnline}
    volumes: ["history:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, as the temporary server that sets up a new volume answers on the socket alone.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "burnline"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # It holds private issue titles, so it has no published port. It is only a cache, so it saves nothing.
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--save", "", "--maxmemory", "256mb", "--maxmemory-policy", "allkeys-lru"]
    restart: unless-stopped

  front:
    image: nginx:stable-alpine
    ports: ["8080:8080"]
    volumes: ["./examples/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    restart: unless-stopped
    depends_on:
      burnline:
        condition: service_healthy
        # nginx looks up the replicas' addresses once, at its start.
        restart: true

volumes:
  history:
