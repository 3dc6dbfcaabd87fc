"""SIGTERM and SIGINT as a request to stop.

The handler raises nothing: an exception at a random point of start-up could orphan a server.
"""

import signal
from collections.abc import Callable
from types import FrameType


class StopRequest:
    def __init__(self) -> None:
        self.made = False
        self.on_request: Callable[[], object] | None = None

    def listen(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._receive)

    def _receive(self, _number: int, _frame: FrameType | None) -> None:
        is_first, self.made = not self.made, True
        if is_first and self.on_request:
            self.on_request()


# Signal handlers belong to the process, so there is only one.
stop_request = StopRequest()
