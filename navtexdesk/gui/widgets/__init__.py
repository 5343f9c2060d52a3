"""Parts that know nothing of the watch or the store."""
