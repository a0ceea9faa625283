"""Weakens each test of `check` in turn, in a copy of formal/, and sees that the proof breaks.

Run `python formal/tests/checker/weaken.py` after `lake build`. It takes a few minutes.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FORMAL = Path(__file__).parents[2]

# Each of these would let a false claim through: (what, text, its replacement), by file.
WEAKENINGS = {
    "Check/Packing.lean": [
        ("prices: take the cheapest first", "(·.price ≥ ·.price)", "(·.price ≤ ·.price)"),
        ("prices: waste the last unit of room", "if bag.room = 0", "if bag.room ≤ 1"),
        ("knapsack: miss an exact fit", "room + 1 - item.amount", "room - item.amount"),
        ("knapsack: skip a room that counts", "low := room - left", "low := room + 1 - left"),
        ("top: unlimited copies are 1", "(limit u).getD j", "(limit u).getD 1"),
    ],
    "Check/Rows.lean": [
        ("prices: allow a client twice", "times.getD v 0 ≤ 1", "times.getD v 0 ≤ 2"),
        ("prices: forget nowhere", "- value.getD I.sites 0", "- (0 : Nat)"),
        ("count: < becomes ≤", "(m - 1) < bound", "(m - 1) ≤ bound"),
        ("count: one center fewer", "I.copies (m - 1)", "I.copies (m - 2)"),
        ("knapsack: at 2 copies", "I.copies u = some 1", "I.copies u = some 2"),
        ("knapsack: with divisible demand", "row.whole → I.split = false", "row.whole → True"),
    ],
    "Check/Tree.lean": [
        ("leaf: < becomes ≤", "existing.length) < bound", "existing.length) ≤ bound"),
        ("leaf: one center fewer", "(k - existing.length)", "(k - existing.length - 1)"),
        ("leaf: existing centers add nothing", "total existing (plus.getD · 0)", "(0 : Nat)"),
        ("split: skip t + 1", "bound := t + 1", "bound := t + 2"),
        ("split: skip t", "bound := -t", "bound := 1 - t"),
        ("client: with divisible demand", "∧ I.split = false", "∧ True"),
        ("client: both sides inside", "v sites false", "v sites true"),
        ("reach: drop the longest trips", "I.distance v u < length", "I.distance v u + 1 < length"),
    ],
    "Check/Solution.lean": [
        ("solution: a center too many", "s.centers.length ≤ k", "s.centers.length ≤ k + 1"),
        ("solution: a copy too many", "(centers.getD u 0 ≤ ·)", "(centers.getD u 0 ≤ · + 1)"),
        ("solution: existing center closed", "→ 0 < centers.getD u 0", "→ 0 ≤ centers.getD u 0"),
        ("solution: trip to a closed site", "0 < centers.getD t.site", "0 ≤ centers.getD t.site"),
        ("solution: trip without a way", "< noWay", "≤ noWay"),
        ("solution: divided demand", "t.units = I.demand", "t.units ≤ I.demand"),
        ("solution: demand not met", "s.unserved v = I.demand", "s.unserved v ≤ I.demand"),
        ("solution: overload", "centers.getD u 0 * ·", "centers.getD u 0 * · + 1"),
        ("solution: too much unserved", "≤ I.unserved", "≤ I.unserved + 1"),
    ],
    "Check.lean": [
        ("radius: only an upper bound", "r.solution = length", "r.solution ≤ length"),
        ("optimal: with a gap", "→ bound = length", "→ bound ≤ length"),
        ("guarantee: one factor more", "≤ · * exact bound", "≤ · * exact bound + exact bound"),
        ("infeasible: with a bound", "r.lowerBound = none ↔", "r.lowerBound = none →"),
        ("bound: without a certificate", "r.lowerBound = some 0", "r.lowerBound ≠ none"),
        ("fewest: reach is d < R", "(f.radius + 1)", "f.radius"),
        ("fewest: one center fewer", "(f.atLeast - 1)", "(f.atLeast - 2)"),
        ("fewest: without a certificate", "≤ I.evidentCenters", "≤ I.evidentCenters + 1"),
        ("fewest: a longer radius", "(· ≤ f.radius)", "(· ≤ f.radius + 1)"),
    ],
}


def failures(folder, module):
    """The places at which the build fails."""
    command = ["lake", "build", f"CapCheck.{module}"]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    places = re.findall(r"error: CapCheck/(\S+:\d+)", built.stdout)
    assert bool(places) == bool(built.returncode), built.stdout + built.stderr
    return places


def main():
    unnoticed = 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = shutil.copytree(FORMAL, Path(temporary) / "formal")
        assert not failures(folder, "Sound")
        # Files that import others go first, so that no restored file has to be built again.
        for name, weakenings in reversed(WEAKENINGS.items()):
            path = folder / "CapCheck" / name
            source = path.read_text(encoding="utf-8")
            proof = "Sound" if name == "Check.lean" else f"Proof.{path.stem}"
            for what, old, new in weakenings:
                assert source.count(old) == 1, what
                path.write_text(source.replace(old, new), encoding="utf-8")
                broken = failures(folder, proof) or failures(folder, "Sound")
                assert not any(place.startswith("Check") for place in broken), f"{what}: {broken}"
                print(f"{what:40} {broken[0] if broken else 'STILL PROVED'}", flush=True)
                unnoticed += not broken
            path.write_text(source, encoding="utf-8")
    return int(unnoticed > 0)


if __name__ == "__main__":
    sys.exit(main())
