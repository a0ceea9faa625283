"""Writing files whole or not at all, and never over an input."""

import os
import stat
import sys
from collections.abc import Sequence
from contextlib import suppress

from capcenter.io.text.source import FilePath, path_text
from capcenter.model.errors import InputError

_STANDARD_OUTPUT = ("-", "/dev/stdout")


def check_outputs(outputs: Sequence[str], inputs: Sequence[str]) -> None:
    """Refuse, before any work, the paths that could not or should not be written."""
    read = {_identity(0 if path == "-" else path_text(path)) for path in inputs}
    written: set[object] = set()
    for path in map(path_text, outputs):
        if path in _STANDARD_OUTPUT:
            continue
        try:
            if _is_stream(path):
                if not os.access(path, os.W_OK):
                    raise InputError(f"{path}: cannot be written: permission denied")
                continue
            if _identity(path) in read:
                raise InputError(f"{path}: this is an input, and will not be overwritten")
            if _identity(path) in written:
                raise InputError(f"{path}: two outputs cannot go to the same file")
            written.add(_identity(path))
            descriptor, temporary = _create_beside(os.path.realpath(path))
            os.close(descriptor)
            os.unlink(temporary)
        except OSError as error:
            raise _unwritable(path, error) from None


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replace a file in one step. Standard output ("-"), pipes and devices are written in place."""
    name = path_text(path)
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    try:
        if path in _STANDARD_OUTPUT:
            _write_standard_output(data)
        elif _is_stream(name):
            with open(name, "wb") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(name), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _unwritable(name, error) from None


def _write_standard_output(data: bytes) -> None:
    if sys.stdout is None:
        raise BrokenPipeError
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(data)
    else:
        sys.stdout.write(data.decode())
    sys.stdout.flush()


def _replace(target: str, data: bytes) -> None:
    descriptor, temporary = _create_beside(target)
    try:
        with open(descriptor, "wb") as file:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def _create_beside(target: str) -> tuple[int, str]:
    """Unlike `tempfile`, this leaves the permissions to the user's umask."""
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    temporary = os.path.join(os.path.dirname(target), f".capcenter-{os.urandom(6).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    return os.open(temporary, flags, 0o666), temporary


def _is_stream(path: str) -> bool:
    if os.path.isdir(path) or path.endswith(os.sep):
        raise InputError(f"{path}: this is a folder; give the name of a file")
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return False


def _identity(path: str | int) -> object:
    """Equal for two names of one file, through hard and symbolic links."""
    try:
        status = os.stat(path)
    except OSError:
        return os.path.realpath(path) if isinstance(path, str) else None
    return status.st_dev, status.st_ino


def _unwritable(path: str, error: OSError) -> InputError:
    cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else None
    return InputError(f"{path}: cannot be written: {cause or error.strerror or error}")
