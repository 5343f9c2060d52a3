"""The radio's dial and mode, through Hamlib. Nothing here can key a transmitter."""
