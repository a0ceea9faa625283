import json
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from capcenter.cli.main import run

EXAMPLES = Path(__file__).parents[2] / "examples"
# Four points near 0 and two near 20. With two centers of capacity 3, one of the four goes far.
LINE = "id,x,y,capacity\np,0,0,3\nq,1,0,3\nr,2,0,3\ns,4,0,3\nt,19,0,3\nu,21,0,3\n"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def is_refusal(self, *words):
        """Exit 2 with one line that holds these words."""
        assert (self.status, self.out, len(self.err.splitlines())) == (2, "", 1), self
        assert all(word in self.err for word in words), self.err
        return True


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder, but for line.csv and the examples."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    (tmp_path / "line.csv").write_text(LINE)
    return tmp_path


@pytest.fixture
def capcenter(capsys):
    """Run a command line in this process, after writing the files given as name_csv="text"."""

    def command(line, **files):
        for name, text in files.items():
            Path(".".join(name.rsplit("_", 1))).write_text(text, encoding="utf-8")
        return Outcome(run(shlex.split(line)), *capsys.readouterr())

    return command
