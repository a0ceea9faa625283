"""How `--formal` finds capcheck and reads its answer. formal/tests/ runs the real one."""

import json
import os
import sys
from pathlib import Path

import pytest

from capcenter.cli import formal

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-in is a script")


@pytest.fixture
def stand_in(capcenter, monkeypatch, folder):
    capcenter("solve line.csv -k 2 -o result.json")

    def install(status):
        program = folder / "checker"
        program.write_text(
            f"#!{sys.executable}\nimport shutil, sys\n"
            f"shutil.copy(sys.argv[1], {str(folder / 'sent.json')!r})\n"
            f"print('its words', file=sys.stderr if {status} else sys.stdout)\nsys.exit({status})"
        )
        program.chmod(0o755)
        monkeypatch.setenv("CAPCHECK", str(program))

    return install


def test_without_capcheck_it_says_how_to_build_it(capcenter, stand_in, monkeypatch, folder):
    monkeypatch.delenv("CAPCHECK", raising=False)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr(formal, "_IN_A_CHECKOUT", folder)
    assert capcenter("verify line.csv result.json --formal").is_refusal("lake build capcheck")
    monkeypatch.setenv("CAPCHECK", "missing")
    assert capcenter("verify line.csv result.json --formal").is_refusal("CAPCHECK is missing")


@pytest.mark.parametrize(("theirs", "ours"), [(0, 0), (1, 1), (2, 2), (139, 3)])
def test_its_verdict_is_the_commands(capcenter, stand_in, theirs, ours):
    stand_in(theirs)
    status, out, err = capcenter("verify line.csv result.json --formal")
    assert status == ours
    assert "its words" in out + err
    assert ("is verified" in out) == (theirs == 0)


def test_it_gets_the_instance_with_the_options_applied(capcenter, stand_in):
    stand_in(0)
    capcenter("verify line.csv result.json --formal --capacity 5")
    assert json.loads(Path("sent.json").read_text())["capacity"] == [5] * 6
