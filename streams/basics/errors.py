"""Failures that the user can act on."""

from redis import exceptions


class MonitorError(Exception):
    """Its message is fit to show to the user as it is, without a traceback."""


class Unavailable(MonitorError):
    """A server that the monitor needs cannot be started or reached."""


class NotFound(MonitorError):
    """The entity, close or revision asked for does not exist."""


class TooLate(MonitorError):
    """The letter can no longer change."""


class TooEarly(MonitorError):
    """The day's cut-off has not passed yet."""


class NotPrimary(exceptions.ConnectionError):
    pass


class DiskFull(exceptions.ConnectionError):
    """Redis is gone, and the data directory has no room. With `appendfsync always` it ends on a full disk."""
