"""The pages of the Settings panel."""
