# One service on SQLite, at http://127.0.0.1:8000:  docker compose up
services:
  variated:
    build: .
    ports:
      - 127.0.0.1:${VARIATED_PORT:-8000}:8000
    environment:
      VARIATED_WORKERS: ${VARIATED_WORKERS:-}
      VARIATED_API_KEYS: ${VARIATED_API_KEYS:-}
      VARIATED_CORS_ORIGINS: ${VARIATED_CORS_ORIGINS:-}
    volumes:
      - registry:/data
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than VARIATED_SHUTDOWN_SECONDS.
    stop_grace_period: 15s

volumes:
  registry:
