"""The command line with all its commands loaded."""

from solvwatch.cli.running import app_for, run

__all__ = ["app", "run"]

app = app_for()
