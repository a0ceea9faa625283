"""Generated input alone must reach every branch of Section 2, or the properties prove little."""

import json
import subprocess
import sys
from pathlib import Path

from capcenter.rounding import caterpillar

# These refuse bad input or report a failed check, which valid values never cause.
NOT_IN_THE_PAPER = {"public.py", "arguments.py", "given.py", "naming.py", "journal.py"}


def test_generated_input_reaches_every_branch(tmp_path):
    package, report = Path(caterpillar.__file__).parent, tmp_path / "report.json"
    settings = tmp_path / "coverage.ini"
    settings.write_text(f"[run]\nbranch = on\ndata_file = {tmp_path / 'data'}\nsource = {package}")
    for command in (["run", "-m", "properties.caterpillar.reach"], ["json", "-o", str(report)]):
        verb, *rest = command
        arguments = [sys.executable, "-m", "coverage", verb, f"--rcfile={settings}", *rest]
        subprocess.run(arguments, cwd=Path(__file__).parents[2], check=True)

    files = json.loads(report.read_text())["files"]
    unreached = {
        Path(name).name: file["missing_lines"] + file["missing_branches"]
        for name, file in files.items()
        if Path(name).name not in NOT_IN_THE_PAPER
    }
    expected = {file.name for file in package.rglob("*.py")} - NOT_IN_THE_PAPER
    assert unreached == {name: [] for name in expected}
