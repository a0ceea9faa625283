"""`verify --formal`: hand the instance and the result to capcheck, the checker proved in Lean."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from capcenter.io.plain import dump_instance
from capcenter.model.deadline import OutOfTime, time_left
from capcenter.model.errors import CapcenterError, InputError, VerificationError
from capcenter.model.instance import Instance

_IN_A_CHECKOUT = Path(__file__).parents[3] / "formal" / ".lake" / "build" / "bin"
_HOW_TO_BUILD = (
    "With Lean installed, run 'lake build capcheck' in the folder formal/ of a checkout. Then put "
    "formal/.lake/build/bin on the PATH, or set CAPCHECK to the program"
)
_PROVED, _NOT_PROVED, _MALFORMED = 0, 1, 2
_LONGEST_WAIT = 1e6


def find_capcheck() -> str:
    if named := os.environ.get("CAPCHECK"):
        if found := shutil.which(named):
            return found
        raise InputError(f"CAPCHECK is {named}, which is no program. {_HOW_TO_BUILD}")
    if found := shutil.which("capcheck") or shutil.which("capcheck", path=_IN_A_CHECKOUT):
        return found
    raise InputError(f"--formal needs capcheck, which is not built. {_HOW_TO_BUILD}")


def run_capcheck(instance: Instance, result: bytes) -> list[str]:
    """What it proved, in its own words. Its refusals become the Python checker's errors."""
    program = os.path.abspath(find_capcheck())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "instance").write_text(dump_instance(instance), encoding="utf-8")
        Path(folder, "result").write_bytes(result)
        try:
            done = subprocess.run(
                [program, "instance", "result"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=min(time_left(), _LONGEST_WAIT),
            )
        except subprocess.TimeoutExpired:
            raise OutOfTime from None
        except OSError as error:
            raise InputError(f"{program} cannot be run: {error.strerror}") from None
    if done.returncode == _PROVED:
        return [
            "The result is verified by capcheck, whose soundness is proved in Lean.",
            *done.stdout.splitlines(),
        ]
    if done.returncode == _NOT_PROVED:
        raise VerificationError(done.stderr.strip())
    if done.returncode == _MALFORMED:
        raise InputError(done.stderr.strip())
    raise CapcenterError(f"capcheck ended with status {done.returncode}: {done.stderr.strip()}")
