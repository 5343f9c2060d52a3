"""Deciding where the radio should be, and keeping it there."""
