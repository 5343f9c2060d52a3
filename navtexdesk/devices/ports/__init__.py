"""Serial, TCP and UDP ports that carry IEC 61162 sentences, and Signal K."""
