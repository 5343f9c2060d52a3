"""A Signal K server, as one more kind of port."""
