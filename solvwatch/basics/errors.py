"""Bad input is `core.basics.errors.Refused`; this is its counterpart for the surroundings."""


class Failed(Exception):
    """A port, folder or server is not to be had. The message is fit to show to the user."""
