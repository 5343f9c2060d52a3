"""The Tk window, one module per panel."""
