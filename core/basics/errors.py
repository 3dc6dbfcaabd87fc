class Refused(ValueError):
    """Input that cannot be taken. The message names the field and the cause, for the user."""
