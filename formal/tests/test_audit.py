"""`.ci/formal-audit` refuses each kind of gap in a proof, in a project made for the purpose."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

FORMAL = Path(__file__).parents[1]
LAKEFILE = 'name = "tiny"\ndefaultTargets = ["Tiny"]\n[[lean_lib]]\nname = "Tiny"\n'
UNCHECKED = """import Lean
open Lean in
set_option debug.skipKernelTC true in
run_meta addDecl <| .thmDecl {
  name := `wrong, levelParams := [], type := mkConst ``False, value := mkConst ``trivial }
"""
GAPS = {
    "sorry": ("theorem gap : 1 = 2 := sorry", "gap rests on the axiom sorryAx"),
    "sorry in an example": ("example : 1 = 2 := sorry", "not allowed in the proofs"),
    "native_decide": ("theorem gap : 1 < 2 := by native_decide", "gap.* rests on the axiom"),
    "native in an example": ("example : 1 < 2 := by decide +native", "not allowed in the proofs"),
    "own axiom": ("private axiom wish : False", "rests on the axiom .*wish"),
    "axiom behind a theorem of Lean's": (
        "noncomputable def gap := Lean.reduceBool",
        "gap rests on the axiom Lean.trustCompiler",
    ),
    "kernel skipped": (UNCHECKED, "leanchecker found a problem in Tiny.Unimported"),
}


def audit(project, source):
    """The source goes into a module that nothing imports."""
    shutil.copy(FORMAL / "lean-toolchain", project)
    (project / "lakefile.toml").write_text(LAKEFILE)
    (project / "Tiny.lean").write_text("")
    (project / "Tiny").mkdir()
    (project / "Tiny" / "Unimported.lean").write_text(source)
    command = ["bash", FORMAL.parent / ".ci" / "formal-audit", "Tiny"]
    return subprocess.run(command, cwd=project, capture_output=True, text=True)


def test_a_whole_proof_passes(tmp_path):
    outcome = audit(tmp_path, "theorem whole (p : Prop) : p ∨ ¬p := Classical.em p")
    assert outcome.returncode == 0, outcome.stderr
    assert "1 declarations in 2 modules" in outcome.stdout


@pytest.mark.parametrize("gap", GAPS)
def test_a_gap_fails(tmp_path, gap):
    source, complaint = GAPS[gap]
    outcome = audit(tmp_path, source)
    assert outcome.returncode != 0
    assert re.search(complaint, outcome.stderr), outcome.stdout + outcome.stderr
