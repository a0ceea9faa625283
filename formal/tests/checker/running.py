"""Runs the two checkers on the same files. CapCheck/Driver.lean has the protocol of `Driver`."""

import json
import struct
import subprocess
from pathlib import Path

import capcenter

BUILT = Path(__file__).parents[2] / ".lake" / "build" / "bin"


class Refused(Exception):
    pass


def bits(number):
    return int.from_bytes(struct.pack(">d", number))


def as_bytes(document):
    return document if isinstance(document, bytes) else json.dumps(document).encode()


def text(code_points):
    return "".join(map(chr, code_points))


def rewrite(path, document):
    path.unlink(missing_ok=True)  # some file systems wait for the disk when a file is truncated
    path.write_bytes(as_bytes(document))


class Driver:
    """The code of `capcheck`, in one process that answers many requests."""

    def __init__(self):
        self.process = subprocess.Popen(
            [BUILT / "capcheck_driver"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )

    def ask(self, command, *documents):
        files = [as_bytes(document) for document in documents]
        line = " ".join([command, *(str(len(file)) for file in files)])
        self.process.stdin.write(b"".join([line.encode(), b"\n", *files]))
        self.process.stdin.flush()
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise Refused(text(answer["error"]))
        return answer["value"]

    def check(self, instance, result):
        """The exit status, and what is printed."""
        status, printed = self.ask("check", instance, result)
        return status, text(printed)

    def close(self):
        self.process.kill()
        self.process.communicate()


class Python:
    """capcenter's own readers and checker, with the statuses of `capcenter verify`."""

    def __init__(self, folder):
        self.instance_file, self.result_file = folder / "instance.json", folder / "result.json"

    def read(self, instance):
        rewrite(self.instance_file, instance)
        return capcenter.read(self.instance_file)

    def check(self, instance, result):
        rewrite(self.result_file, result)
        try:
            capcenter.verify(self.read(instance), capcenter.read_result(self.result_file))
        except capcenter.VerificationError as error:
            return 1, str(error)
        except capcenter.InputError as error:
            return 2, str(error)
        return 0, ""

    def solve(self, instance, k):
        capcenter.write_result(capcenter.solve(self.read(instance), k), self.result_file)
        return json.loads(self.result_file.read_bytes())
