import csv
import io

import pytest

from capcenter import InputError, Instance, Result
from capcenter.io.plans import table
from capcenter.model.plan import Plan
from tests.io.files import source, workbook

IDS = ["=1+1", "'=1+1", "+a", "-5", "@a", " =b", "'s", 'a,"b', "a;=b", "x\ny", "007", "#c", "Total"]
SMALL = Instance.from_points([(0, 0), (3, 4)], 2)


def read_assignments(file, instance):
    return table.read_assignments(file, instance).assignment


def dumped(ids):
    instance = Instance.from_points([(i / 2, 0) for i in range(len(ids))], 99, ids=ids)
    result = Result(
        status="feasible",
        method="auto",
        k=1,
        radius=(len(ids) - 1) / 2,
        lower_bound=0,
        guarantee=None,
        centers=(ids[0],),
        assignment=dict.fromkeys(ids, ids[0]),
        certificate=None,
    )
    return instance, result, table.dump_table(Plan.of(instance, result))


def test_plain_ids_are_written_as_they_are():
    assert dumped(["a", "007", 7])[2] == "client,site,distance\na,a,0\n007,a,0.5\n7,a,1\n"


@pytest.mark.parametrize("ids", [IDS, IDS[::-1]])
def test_no_cell_is_a_formula_and_all_read_back(ids):
    instance, result, text = dumped(ids)
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert not [cell for cell in cells if cell.lstrip()[0] in "=+-@"]
    assert read_assignments(source(text), instance) == result.assignment


def test_another_solvers_file():
    instance = Instance.from_points([(0, 0), (1, 1)], 2, ids=["=a", -5])
    assert read_assignments(source("Site;Client\n-5;=a\n-5;-5\n"), instance) == {"=a": -5, -5: -5}
    assert read_assignments(source(workbook(S=[["client", "site"], [1, 0]])), SMALL) == {1: 0}
    assert read_assignments(source("client,site\n"), SMALL) == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("who,where\n0,0\n", "need the columns client and site"),
        ("client,site\n0,0\n1,0\n0,1\n", "line 4.*repeated from line 2"),
        ("client,site\n0,9\n", "line 2, column 'site': '9' is not a site"),
        ("client,site\n0,\n", "line 2, column 'site': the id is empty"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_assignments(source(text), SMALL)
