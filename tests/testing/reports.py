"""Get a failure's message out of `check_solver`, and run the code in it."""

import pytest

from capcenter.testing import check_solver


def report(solver, *arguments, **options):
    with pytest.raises(AssertionError) as failure:
        check_solver(solver, *arguments, **options)
    return str(failure.value)


def pasted(message):
    names = {}
    exec(message.split("call the solver on:")[1], names)
    return names["instance"], names["k"]
