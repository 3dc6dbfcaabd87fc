from enum import IntEnum

from core.engine.result import Status


class ExitCode(IntEnum):
    OK = 0
    FAILED = 1
    REFUSED = 2
    BREACH = 3
    INCOMPLETE = 4


EXIT_CODE_OF = {
    Status.COMPLIANT: ExitCode.OK,
    Status.WARNING: ExitCode.OK,
    Status.BREACH: ExitCode.BREACH,
    Status.INCOMPLETE: ExitCode.INCOMPLETE,
}
