"""IEC 61162 sentences, in and out."""
