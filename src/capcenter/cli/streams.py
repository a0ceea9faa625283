"""All that the command prints. A file's text never reaches the terminal as a control code."""

import os
import sys
from contextlib import suppress

from capcenter.model.errors import InputError
from capcenter.report.text import printable


def say(*lines: str) -> None:
    """Print lines of a result."""
    say_verbatim("".join(f"{printable(line)}\n" for line in lines))


def say_verbatim(text: str) -> None:
    """Print text that its own format has escaped. A reader who has left is no error."""
    if not text:
        return
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        silence_stdout()
    except OSError as error:
        silence_stdout()
        raise InputError(f"standard output: cannot be written: {error.strerror}") from None


def tell(*lines: str) -> None:
    """Print lines of a notice or an error."""
    if sys.stderr is None:
        return
    try:
        print(
            "".join(f"{printable(line)}\n" for line in lines), end="", file=sys.stderr, flush=True
        )
    except OSError:
        _silence(sys.stderr.fileno())


def notice(*texts: str) -> None:
    tell(*(f"notice: {text}" for text in texts))


def silence_stdout() -> None:
    if sys.stdout is not None:
        _silence(sys.stdout.fileno())


def _silence(descriptor: int) -> None:
    """Python flushes the streams again as it exits, and would complain of a closed pipe."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)
