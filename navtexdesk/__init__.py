"""NavtexDesk: a receiver for NAVTEX, HF-MSI and DSC."""

__version__ = "1.0.0"
