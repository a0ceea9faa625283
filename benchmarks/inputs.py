"""Run the real command on a folder of awkward inputs, and compare with the expected answers.

    python benchmarks/inputs.py FOLDER

FOLDER/inputs/expected.csv lists `file`, `options`, `exit` and `radius`. FOLDER/data/sf holds the
San Francisco tracts and stores, and FOLDER/data/README.md a table of k, capacity and optimum.
"""

import argparse
import csv
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

PNG = b"\x89PNG"


def capcenter(*arguments):
    line = [sys.executable, "-m", "capcenter", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True)


def check(scratch, file, options, status, radius=None, *, proved=False):
    """Print how one run went, and return whether all was as expected."""
    saved = scratch / "result.json"
    saved.unlink(missing_ok=True)
    done = capcenter("solve", file, *options, "-o", saved)
    result = json.loads(saved.read_text()) if saved.exists() else {}
    found = "" if result.get("radius") is None else f"{result['radius']:.3f}"
    faults = {
        f"expected exit {status}": done.returncode != status,
        f"expected radius {radius or 'none'}": radius not in (None, found),
        "not proved optimal": proved and result.get("status") != "optimal",
        "a traceback": "Traceback" in done.stderr,
        "verify refuses it": status != 2 and capcenter("verify", file, saved).returncode != 0,
    }
    wrong = [fault for fault, happened in faults.items() if happened]
    shown = " ".join(getattr(option, "name", option) for option in options)
    print(f"{'FAIL' if wrong else 'ok':5}{file.name} {shown}: exit {done.returncode} {found}")
    messages = done.stderr + done.stdout.partition("\n\n")[2] if done.returncode else ""
    for line in filter(None, wrong + messages.splitlines()):
        print(f"       {line}", flush=True)
    return not wrong


def awkward_files(folder, scratch):
    with open(folder / "expected.csv", newline="", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            options = shlex.split(row["options"])
            yield check(scratch, folder / row["file"], options, int(row["exit"]), row["radius"])


def san_francisco(data, scratch):
    readme = (data / "README.md").read_text(encoding="utf-8")
    optima = re.findall(r"^\| (\d+) \| (\d+) \| ([\d.]+) \|$", readme, re.MULTILINE)
    if not optima:
        sys.exit(f"{data / 'README.md'} has no table of k, capacity and optimum")
    columns = ["--column", "client=DestinationName", "--column", "site=name"]
    for k, capacity, optimum in optima:
        options = ["-k", k, "--capacity", capacity, *columns]
        yield check(scratch, data / "sf/distances.csv", options, 0, optimum, proved=True)
    picture = scratch / "map.png"
    options = ["-k", "6", "--capacity", "35", "--sites", data / "sf/stores.csv", "--plot", picture]
    solved = check(scratch, data / "sf/tracts.csv", options, 0, proved=True)
    yield solved and picture.read_bytes().startswith(PNG)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if not (folder / "inputs/expected.csv").is_file():
        parser.error(f"{folder} has no inputs/expected.csv")
    with tempfile.TemporaryDirectory() as name:
        passed = [*awkward_files(folder / "inputs", Path(name))]
        passed += san_francisco(folder / "data", Path(name))
    print(f"{sum(passed)} of {len(passed)} as expected")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    raise SystemExit(main())
