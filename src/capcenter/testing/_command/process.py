"""Run a program that may crash, hang, print without end or leave children behind."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile
from typing import IO, NamedTuple, cast

from capcenter.model.errors import InputError

MOST_OUTPUT = 2**20  # bytes; an answer for 99 clients has a few thousand
_KEPT_ERRORS = 2000  # bytes, from the end
_GRACE = 0.1  # seconds for a child, such as tee, to pass on the output of a program that has ended
_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP")
_PATIENCE = 2  # seconds for the pipes to close after a kill


class Run(NamedTuple):
    status: int | None  # None if we stopped it; minus the signal if one ended it
    output: bytes  # longer than MOST_OUTPUT only if it was cut off
    errors: bytes
    seconds: float


def run(command: Sequence[str], given: bytes, time_limit: float) -> Run:
    """Nothing of the program's process group is left running afterwards."""
    output, errors, over = bytearray(), bytearray(), threading.Event()

    def read_output() -> None:
        with cast("IO[bytes]", process.stdout) as pipe:
            while chunk := pipe.read(2**16):
                output.extend(chunk)
                if len(output) > MOST_OUTPUT:
                    over.set()
                    return

    def read_errors() -> None:
        with cast("IO[bytes]", process.stderr) as pipe:
            while chunk := pipe.read(2**16):
                errors[:] = (errors + chunk)[-_KEPT_ERRORS:]

    def await_end() -> None:
        process.wait()
        over.set()

    with ExitStack() as afterwards:
        with _interruptions_held():
            process, start = _start(command, given), time.monotonic()
            afterwards.callback(_kill_group, process)
        readers = [_in_background(read_output), _in_background(read_errors)]
        _in_background(await_end)
        # In short waits, because on Windows Ctrl-C does not end a long one.
        while not over.is_set() and (left := start + time_limit - time.monotonic()) > 0:
            over.wait(min(left, 0.5))
        status, seconds = process.returncode, time.monotonic() - start
        readers[0].join(0 if status is None else _GRACE)
    for reader in readers:
        reader.join(_PATIENCE)
    return Run(status, bytes(output), bytes(errors), seconds)


@contextmanager
def _interruptions_held() -> Iterator[None]:
    """Ctrl-C in the middle of `Popen` would lose the program, which then runs on."""
    is_main = threading.current_thread() is threading.main_thread()
    endings = [each for each in signal.Signals if each.name in _ENDINGS and is_main]
    handlers = {each: handler for each in endings if callable(handler := signal.getsignal(each))}
    held: list[int] = []
    for each in handlers:
        signal.signal(each, lambda number, frame: held.append(number))
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)
        for number in held:
            signal.raise_signal(number)


def _start(command: Sequence[str], given: bytes) -> "subprocess.Popen[bytes]":
    """The input is a file, so that a program that does not read it cannot block us."""
    with TemporaryFile() as file:
        file.write(given)
        file.seek(0)
        try:
            return subprocess.Popen(
                command,
                bufsize=0,
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=os.name == "posix",
            )
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise InputError(f"the command {command[0]!r} cannot be started: {cause}") from None


def _in_background(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def _kill_group(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform != "win32":
            os.killpg(process.pid, signal.SIGKILL)
        elif process.returncode is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.kill()
    process.wait()
