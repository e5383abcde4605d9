"""The figures of docs/reference/performance.md. Run them with scripts/bench."""
