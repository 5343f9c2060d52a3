"""The one error that is shown to people as it stands."""


class UserError(Exception):
    """Bad input or a missing part. Its text is one plain sentence: the cause and, if any, the remedy."""
