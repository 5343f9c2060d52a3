"""The SQLite memory."""
