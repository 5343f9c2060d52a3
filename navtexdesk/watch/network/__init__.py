"""The bridge interface: what is said and heard on the boat's network."""
