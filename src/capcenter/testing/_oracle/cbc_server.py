"""The script at the other end of `cbc.py`: a line of JSON in, a line out, until the input ends."""

import json
import os
import sys

# Sets an answer apart from whatever Python's start-up has printed.
MARK = b"capcenter's oracle: "


def _solve(question: bytes) -> tuple[str, list[float]]:
    import mip  # type: ignore[import-untyped]

    variables, rows = json.loads(question)
    model = mip.Model(solver_name="CBC")
    model.verbose, model.threads = 0, 1
    made = [
        model.add_var(lb=least, ub=most, var_type=mip.INTEGER if whole else mip.CONTINUOUS)
        for least, most, whole in variables
    ]
    for terms, sense, side in rows:
        total = mip.xsum(weight * made[variable] for variable, weight in terms)
        model += total == side if sense == "==" else total <= side
    status = model.optimize().name
    return status, [variable.x for variable in made] if status == "OPTIMAL" else []


def _serve() -> None:
    sys.path[:] = json.loads(sys.argv[1])
    with os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # CBC prints at times, whatever it is told
        for question in sys.stdin.buffer:
            answers.write(MARK + json.dumps(_solve(question)).encode() + b"\n")
            answers.flush()


if __name__ == "__main__":
    _serve()
