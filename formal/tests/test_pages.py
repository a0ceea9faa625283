"""The pages cite only theorems and definitions that Lean has."""

import re
import subprocess
from pathlib import Path

FORMAL = Path(__file__).parents[1]


def cited():
    paper = (FORMAL.parent / "docs" / "paper.md").read_text("utf-8")
    column = re.findall(r"(?m)^\| \w+ \d+ \|[^|]*\|([^|]*)\|", paper)
    _, proved, *_ = (FORMAL / "README.md").read_text("utf-8").split("\n## ")
    return re.findall(r"`(\w+)`", "".join([*column, proved]))


def test_every_cited_name_exists():
    names = cited()
    assert {"lemma_12", "corollary_33", "tree_approximates"} <= set(names)
    source = "import CapCenter\n" + "".join(f"#check @CapCenter.{name}\n" for name in names)
    command = ["lake", "env", "lean", "--stdin"]
    outcome = subprocess.run(command, cwd=FORMAL, input=source, capture_output=True, text=True)
    assert outcome.returncode == 0, re.findall(r".*error.*", outcome.stdout + outcome.stderr)
