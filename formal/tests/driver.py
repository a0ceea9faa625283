"""Calls the Lean functions through the `driver` executable. Driver/Protocol.lean has the format."""

import subprocess
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

EXECUTABLE = Path(__file__).parents[1] / ".lake" / "build" / "bin" / "driver"


class LeanError(Exception):
    """The driver refused a request, or died."""


class Driver:
    def __init__(self):
        self.process = subprocess.Popen(
            [EXECUTABLE], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def __call__(self, step, size, *arguments):
        """Run a step on so many vertices. The answer is made of lists and `Fraction`s or ints."""
        print(step, *map(encode, (size, *arguments)), file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        if not answer or answer.startswith("error"):
            raise LeanError(f"{step}: {answer.strip() or 'no answer'}")
        return decode(answer)

    def close(self):
        self.process.kill()
        self.process.communicate()


def plain(value):
    """A value in the shape of an answer. A mapping is its sorted pairs, and None is empty."""
    if isinstance(value, int | Fraction):
        return value
    if isinstance(value, Mapping):
        value = sorted(value.items())
    return [] if value is None else [plain(item) for item in value]


def neighbours(graph):
    """A `ThresholdGraph` as `hopsArg` reads it."""
    return [graph.neighbours(v) for v in graph.vertices]


def encode(value):
    def text(value):
        if isinstance(value, list):
            return " ".join(["(", *map(text, value), ")"])
        return str(int(value) if isinstance(value, bool) else value)

    return text(plain(value))


def decode(line):
    open_lists = [[]]
    for token in line.split():
        if token == "(":
            open_lists.append([])
        elif token == ")":
            closed = open_lists.pop()
            open_lists[-1].append(closed)
        else:
            open_lists[-1].append(Fraction(token) if "/" in token else int(token))
    [[value]] = open_lists
    return value
