"""Messages as PDF, GPX and text."""
