"""The one error that is the user's to fix."""


class InputError(ValueError):
    """Input that cannot be used. Its message names the field, row or layer, and the remedy."""
