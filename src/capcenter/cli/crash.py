"""Exit 3: save a file that reproduces a bug.

The file is a zip archive that Python can run. It holds the inputs as they were read, the
command line and the traceback.
"""

import json
import platform
import tempfile
import traceback
import zipfile
from importlib import metadata
from itertools import pairwise
from pathlib import Path

from capcenter import __version__
from capcenter.cli.session import Session
from capcenter.cli.streams import tell

_REPLAY = '''\
"""Run the command that failed, on the saved inputs, in a new temporary folder."""

import json
import os
import sys
import tempfile
import zipfile

from capcenter.cli.main import main

with zipfile.ZipFile(sys.argv[0]) as archive, tempfile.TemporaryDirectory() as folder:
    archive.extractall(folder)
    sys.argv[1:] = json.loads(archive.read("arguments.json"))
    os.chdir(folder)
    main()
'''
_OUTPUT_OPTIONS = ("-o", "--output", "--assignments", "--plot", "--lp-point")


def report(error: Exception, session: Session) -> None:
    tell(f"internal error: this is a bug in capcenter. {type(error).__name__}: {error}")
    details = _versions() + "".join(traceback.format_exception(error))
    for folder in (".", None):
        try:
            path = _save(session, details, folder)
        except OSError:
            continue
        tell(
            f"Please report it with {path}", "That file holds your input; 'python FILE' reruns it."
        )
        return
    tell("No file could be saved to reproduce it. Please report this:", *details.splitlines())


def _save(session: Session, details: str, folder: str | None) -> str:
    copies = {path: f"input-{n}{Path(path).suffix}" for n, path in enumerate(session.sources, 1)}
    with (
        tempfile.NamedTemporaryFile(
            prefix="capcenter-bug-", suffix=".zip", dir=folder, delete=False
        ) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr("__main__.py", _REPLAY)
        archive.writestr("traceback.txt", details.encode(errors="backslashreplace"))
        archive.writestr("arguments.json", json.dumps(_portable(session, copies)))
        for path, source in session.sources.items():
            archive.writestr(copies[path], source.data)
    return file.name


def _portable(session: Session, copies: dict[str, str]) -> list[str]:
    """The command line with inputs from the archive, and outputs that overwrite nothing."""
    words: list[str] = []
    for word in session.arguments:
        if word.startswith("--"):
            words += word.split("=", 1)
        else:
            words += [word[:2], word[2:]] if word.startswith("-o") and word != "-o" else [word]
    portable = words[:1]
    for n, (before, word) in enumerate(pairwise(words)):
        is_output = before in _OUTPUT_OPTIONS
        portable.append(f"output-{n}{Path(word).suffix}" if is_output else copies.get(word, word))
    for flag, path in session.saved_files.items():
        portable += [flag, copies.get(path, path)]
    return portable


def _versions() -> str:
    found = [f"capcenter {__version__}", f"Python {platform.python_version()}", platform.machine()]
    for name in ("numpy", "scipy", "highspy", "networkx", "numba"):
        found += [f"{name} {package.version}" for package in metadata.distributions(name=name)]
    return ", ".join(found) + "\n\n"
