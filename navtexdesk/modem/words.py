"""The 35 seven-bit words of SITOR as waveforms."""

import numpy as np

WORD_BITS = 7
PATTERNS = [pattern for pattern in range(1 << WORD_BITS) if pattern.bit_count() == 4]
"""Bit 0 is sent first, and 1 is the higher tone."""
WORDS = len(PATTERNS)
BITS = np.array(PATTERNS)[:, None] >> np.arange(WORD_BITS) & 1
"""`[word, bit]`"""
