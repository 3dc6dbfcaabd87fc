"""The first release, from this repository's history, in an environment of its own."""

import subprocess
import sys
from pathlib import Path

from benchmarks.book import BUILD
from benchmarks.peers.environments import Unavailable

COMMIT = "4ab1d0f"
_ROOT = Path(__file__).resolve().parents[2]


def release_command() -> Path:
    """Its `solvwatch`, on the same Python as ours, with the versions of its own lock file."""
    home = BUILD / "peers" / f"solvwatch-{COMMIT}"
    source, done = home / "source", home / ".installed"
    if not done.exists():
        install = [home / "bin" / "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        try:
            tree = subprocess.run(["git", "archive", COMMIT], cwd=_ROOT, check=True, stdout=subprocess.PIPE)
            subprocess.run([sys.executable, "-m", "venv", home], check=True)
            source.mkdir(exist_ok=True)
            subprocess.run(["tar", "-x", "-C", source], input=tree.stdout, check=True)
            # Only what a run imports is compiled, by the run that warms up.
            needs = ["--no-compile", "--requirement", source / "requirements.lock"]
            subprocess.run([*install, "--no-deps", *needs], check=True)
            subprocess.run([*install, "--no-deps", source], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise Unavailable(f"the release {COMMIT} cannot be installed: {error}") from None
        done.touch()
    return home / "bin" / "solvwatch"
