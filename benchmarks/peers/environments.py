"""Creates a peer's environment, and asks the peer for timed runs."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.book import BUILD, DATE

_HERE = Path(__file__).parent
PYTHON_SETTING = "SOLVWATCH_PEER_PYTHON"


class Unavailable(Exception):
    """The peer cannot be installed or run here."""


@dataclass(frozen=True)
class Peer:
    name: str
    version: str
    script: str


RWA_CALC = Peer("rwa-calc", "0.3.34", "run_rwa_calc.py")
CREDIT_RISK_ENGINE = Peer("creditriskengine", "0.31.0", "run_creditriskengine.py")


def _python() -> str:
    if chosen := os.environ.get(PYTHON_SETTING):
        return chosen
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    # pyenv comes first, because its shim on the PATH fails unless that version is selected.
    if found := max(pyenv.glob("versions/3.13*/bin/python"), default=None) or shutil.which("python3.13"):
        return str(found)
    raise Unavailable(f"Python 3.13 is neither in pyenv nor on the PATH; set {PYTHON_SETTING}")


def installed(peer: Peer) -> Path:
    """The interpreter of the peer's environment."""
    home = BUILD / "peers" / f"{peer.name}-{peer.version}"
    python, done = home / "bin" / "python", home / ".installed"
    if not done.exists():
        install = ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"]
        try:
            subprocess.run([_python(), "-m", "venv", home], check=True)
            subprocess.run([python, *install, f"{peer.name}=={peer.version}"], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise Unavailable(f"{peer.name} cannot be installed: {error}") from None
        done.touch()
    return python


def command(peer: Peer, book: Path) -> list[str | Path]:
    stand_ins = f"PYTHONPATH={_HERE / 'stand_ins'}"
    return ["env", stand_ins, installed(peer), _HERE / peer.script, book, DATE.isoformat()]


@contextmanager
def running(peer: Peer, book: Path) -> Iterator[Callable[[], float]]:
    """Waits until the peer holds the book in memory. Each call then gives the seconds of one run."""
    with subprocess.Popen(
        command(peer, book), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:

        def answer() -> float:
            assert process.stdout
            if not (line := process.stdout.readline()):
                raise Unavailable(f"{peer.name} ended with status {process.wait()}")
            return float(json.loads(line))

        def run() -> float:
            print(file=process.stdin, flush=True)
            return answer()

        answer()
        yield run
