"""Lines and runs in SQLite or Postgres."""
