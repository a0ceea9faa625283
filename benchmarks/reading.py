"""Processor time and peak memory of `capcenter.read`, on generated files of two sizes.

    python benchmarks/reading.py

Each file is read three times, each time in a new process, and the least figures count. Imports
of NumPy and capcenter are left out.
"""

import random
import subprocess
import sys
import tempfile
from math import isqrt
from pathlib import Path

import openpyxl

SIZES = (10_000, 100_000)
MEASURE = """
import re, sys, time
from capcenter import read
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
before, started = peak(), time.process_time()
read(sys.argv[1], capacity=None if "points" in sys.argv[1] else 9)
print(time.process_time() - started, peak() - before)
"""


def texts(rows):
    """For each kind of file, its first lines and the pattern of all others."""
    n = len(rows)
    nodes = "".join(f'<node id="{i}"/>\n' for i in range(1, n + 1))
    edge = '<edge source="{i}" target="{parent}"><data key="length">{x}</data></edge>'
    kinds = {
        "CSV points": ("id,x,y,capacity", "p{i},{x},{y},{capacity}"),
        "CSV points with decimal commas": ("Name;Lat;Lon;Capacity", "Köln {i};{x};{y};{capacity}"),
        "TSPLIB": ("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION", "{i} {x} {y}"),
        "pmed": (f"{n} {n} 1", "{i} {parent} {capacity}"),
        "edge list": ("source,target,weight", "n{i},n{parent},{x}"),
        "long table, mostly gaps": ("client,site,distance", "c{parent},s{i},{x}"),
        "GraphML": (f'<graphml><key id="length"/><graph edgedefault="directed">{nodes}', edge),
    }
    for kind, (head, pattern) in kinds.items():
        text = "\n".join([head, *(pattern.format(**row) for row in rows)])
        text += "</graph></graphml>" if kind == "GraphML" else "\n"
        yield kind, text.replace(".", ",") if "commas" in kind else text
    side = isqrt(n)
    lines = [",".join(["", *(f"p{j}" for j in range(side))])]
    for i in range(side):
        lines.append(",".join([f"p{i}", *(str(row["x"]) for row in rows[i * side :][:side])]))
    yield "wide table, by cells", "\n".join(lines)


def files(n, folder):
    draw = random.Random(0)
    rows = [
        {"i": i, "parent": (i + 1) // 2, "capacity": i % 50}
        | {axis: round(draw.uniform(0, 80), 5) for axis in "xy"}
        for i in range(1, n + 1)
    ]
    for kind, text in texts(rows):
        (folder / kind).write_text(text, encoding="utf-8")
        yield folder / kind
    book = openpyxl.Workbook()
    book.active.append(["id", "x", "y", "capacity"])
    for row in rows:
        book.active.append([f"p{row['i']}", row["x"], row["y"], row["capacity"]])
    book.save(folder / "xlsx points")
    yield folder / "xlsx points"


def measure(path):
    command = [sys.executable, "-c", MEASURE, path]
    runs = [map(float, subprocess.check_output(command).split()) for _ in range(3)]
    seconds, megabytes = map(min, zip(*runs, strict=True))
    return f"{seconds:.2f} s, {megabytes:.0f} MB"


def main():
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        for n in SIZES:
            for path in files(n, Path(folder)):
                figures.setdefault(path.name, []).append(measure(path))
    print("| file | " + " | ".join(f"{n:,} rows" for n in SIZES) + " |\n|---|---|---|")
    for kind, cells in figures.items():
        print(f"| {kind} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
