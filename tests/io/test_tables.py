"""What each kind of table means, and what is refused."""

import re
from math import inf

import pytest

from capcenter import InputError
from capcenter.model.distances.listed import ListedSpace
from capcenter.model.instance import origin_of, space_of
from tests.io.files import distances, facts, instance, loaded, notices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "file: the file is empty"),
        (",,\n,,\n", "the file is empty"),
        ("id,x,y\n", "line 1: there are no rows"),
        ("0,0\n1,1\n2,5\n", "line 1: there is no header"),
        ("a,0,0\nb,1,1\nc,2,5\n", "line 1: there is no header"),
        ("id,x,capacity\na,0,1\n", "no column for y"),
        ("id,x,y\na,0,0\n\nb,east,0\n", "line 4, column 'x': 'east' is not a number"),
        ("id,x,y\na,0,nan\n", "line 2, column 'y': 'nan' is not a number"),
        ("id,x,y\na,1e999,0\n", "past the limit"),
        ("id,x,y\na,1_0,0\n", "not a number"),
        ("id,x,y\na,0,0\nb,,\n", "line 3, column 'x': an empty value"),
        ("id,x,y\na,0,0\n\nNew York\n", "line 4, column 'x'"),
        ("id,x,y\na,0,0\n,1,1\n", "line 3, column 'id': the id is empty"),
        (
            "id,x,y\na,0,0\nb,1,1\na,2,2\n",
            "line 4, column 'id': the id 'a' is repeated from line 2",
        ),
        ("id,x,y\na,1,5,2,5\n", "line 2: the row has 5 cells, but the header has 3"),
        ("id,x,y,\na,1,5,2\n", "line 2: the row has 4 cells"),
        ('id,x,y,note\na,0,0,"6 inch\nb,1,1,ok\n', "line 2: a quotation mark"),
        ("a,1,2\nid,x,y\nb,3,4\n", "line 1: this looks like data above the header"),
        ("x,x,y\n0,1,2\n", "rename one"),
        ("x,y,lat,lon\n0,0,1,1\n", "both for x, y and for lat, lon"),
        ("x (km),y (m)\n0,0\n", "different units"),
        ("lat,lon\n37,-122\n122,37\n", "line 3: latitude 122 is not between"),
        ("lat,lon\n12 E,5 N\n", "not an angle in degrees N or S"),
        ("lat (rad),lon (rad)\n1,1\n", "must be degrees"),
        ("name,east,north\na,1,2\nb,3,4\n", "could be coordinates or sites"),
        ("name,c1,c2,c3,c4,population\na,1,2,3,4,5\n", "could be coordinates or sites"),
        ("source,target,weight\na,b,-1\n", "line 2, column 'weight': '-1' is negative"),
        ("source,target,weight\na,b,\n", "an empty value"),
        ("source,target,fare\na,b,3\n", "--column weight="),
        ("client,site,distance\na,s,1\nb,s,1\na,s,2\n", "line 4: .* another distance on line 2"),
        ("client,site,distance\na,s,1\nb,s\n", "line 3: the row has fewer cells"),
        (",n,s\na,NaN,NA\nb,1,2\nc,1,2\n", "line 2, column 'n': 'NaN'"),
        (",n,s\na,#REF!,x\nb,1,2\nc,1,2\n", "line 2, column 'n': '#REF!'"),
        (",n,s\na,1,2\nb,1\n", "line 3: the row has fewer cells"),
        (",n,,s\na,1,2,3\nb,1,2,3\n", "column 3 has values, but no site's id"),
        ("town,n1,n2\n,1,2\nb,3,4\nc,5,6\n", "line 2, column 'town': the id is empty"),
        ("Client A,1,2\nClient B,3,4\nClient C,5,6\n", "there is no header"),
        (",n,n\na,1,2\n", "'n' is repeated, in columns 2 and 3"),
        (",a,b\na,-,2\nb,2,-\n", "a dash here could be 0 or no way"),
        ("id;x;y\na;1.234;987\n", "'1.234' could be 1.234 or 1234"),
        ('id,x,y\na,"1,234",987\n', "'1,234' could be 1.234 or 1234"),
        ("id;x;y\na;1,5;2.5\nb;1.234;0\n", "line 3, column 'x': '1.234' could be"),
        ('{"type": "Topology"}', "this is JSON"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        instance(text)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("2.5", "not a whole"), ("-1", "negative"), ("", "write 0"), ("1.000", "could be 1 or 1000")],
)
def test_a_bad_capacity_is_refused_unless_overridden(cell, cause):
    text = f"id,x,y,capacity\na,0,0,2\nb,1,0,{cell}\n"
    with pytest.raises(InputError, match=f"line 3, column 'capacity': .*{cause}"):
        instance(text, capacity=None)
    assert dict(instance(text, capacity=4).capacity) == {"a": 4, "b": 4}


def test_capacities_and_copies():
    text = "id,x,y,capacity,copies\na,0,0,9007199254740993,2\nb,1,0,4.0,0\nc,2,0,1,inf\n"
    found = instance(text, capacity=None)
    assert list(found.capacity.values()) == [2**53 + 1, 4, 1]
    assert list(found.copies.values()) == [2, 0, None]
    assert list(instance(text, soft=True).copies.values()) == [None, 0, None]
    with pytest.raises(InputError, match=r"no capacity.*--capacity"):
        instance("x,y\n0,0\n", capacity=None)


@pytest.mark.parametrize(
    "text",
    [
        "X-Coord (m),Y Coord [m]\n0,0\n3,4\n",
        "Easting,Northing,from,to\n0,0,9,17\n3,4,9,17\n",
        "x,y,z\n0,0,0\n0,3,4\n",
        "x,y,z\n0,0,\n3,4,\n",
        "sep=;\nx;y\n0;0\n3;4\n",
        "# x y\n0 0\n3 4\n",
        'x , "y" \n "0" , 0\n# a remark\n3 , "4" \n',
        "x,y\n−3,０\n0,'4\n",
        "x;y\n1.000;0,5\n997;4,5\n",
        "x;y\n1,125;0\n4,125;4\n",
        'x,y\n"1,000",0.5\n997,4.5\n',
        "x,y\n1.125,0\n4.125,4\n",
        "x,y,outline\n0,0," + "9" * 200_000 + "\n3,4,\n",
        "id,x,y\na,0,0\nb,3,4\nTotal,3,4\n",
        "id,x,y\na,0,0\nb,3,4\n\nMade by the planning office\n",
    ],
    ids=lambda text: text[:30],
)
def test_two_points_five_apart(text):
    assert distances(instance(text)) == [[0, 5], [5, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "Longitude,Latitude\n179.5,0\n-179.5,0\n",
        "store_lat,storeLng,Long name\n0,179.5,p\n0,180.5,q\n",
        "lat;lon\n0,500;7\n-0,500;7\n",
        "lat;lon\n0°30'00\"N;7° W\n0.5 S;-7\n",
        "Breitengrad,Längengrad\n0,0\n1,0\n",
    ],
)
def test_two_points_one_degree_apart(text):
    assert distances(instance(text))[0] == [0, 111.19508]


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("name,id,x,y\np,007,0,0\np,7,0,0\n", ("007", "7")),
        ('id,x,y\n="007",0,0\n\u200bnull,0,0\n', ("007", "null")),
        (",x,y\nann,0,0\nbob,0,0\n", ("ann", "bob")),
        ("Village Name,x,y\nann,0,0\nbob,0,0\n", ("ann", "bob")),
        ("City,x,y\nRome,0,0\nRome,0,0\n", ("0", "1")),
        (b"id,x,y\nZ\xc3\xbcrich,0,0\nK\xf6ln,0,0\n", ("Zürich", "Köln")),
        (b"id,x,y\n\x81,0,0\n\x8d,0,0\n", ("\x81", "\x8d")),
        ("source,target\ncafé,b\ncafe\u0301,c\n", ("café", "b", "c")),
    ],
)
def test_ids(text, ids):
    assert instance(text).clients == ids


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("x,y,POP2020\n0,0,5\n", "'POP2020' may be demand or population.*one client"),
        ("client,site,distance,Demand\na,s,1,5\n", "'Demand' may be demand"),
        ("X,Y\n-122.41,37.77\n-122.45,37.71\n", "--column lon=X --column lat=Y"),
        ("from,to,km\na,p,1\na,q,2\nb,p,3\n", "read as a graph.*--kind long"),
        ("source,target\na,b\n", "every edge counts as 1"),
        ("from,to,km\na,b,1\nb,a,2\n", "every edge goes both ways"),
        ("from,to,km\nRome,b,1\nb,ROME,2\n", "'Rome', 'ROME' look alike"),
        ("client,site,distance\na,b,1\nb,a,1\n", "'a' has no distance to itself"),
        (",a,b,c\na,0,,\nb,1,0,\nc,1,1,0\n", "is not mirrored"),
        ("x\ty\n1.234\t987\n", "read as decimal"),
        ("id,x,y\na,0,0\nTotal,,\n", "line 3: 1 row of notes or totals left out"),
        ('id,x,y,note\na,0,0,"\nb,1,1,"\n', "line 2: a quoted cell runs on to line 3"),
        (b"id,x,y\nK\xf6ln,0,0\n", "Windows-1252"),
    ],
)
def test_notices(text, notice):
    assert re.search(notice, notices(text))


def test_a_clean_file_gets_no_notice():
    found = loaded("id,x,y,capacity,customer_id\na,0,0,1,5\nb,1.25,9,1,6\n")
    assert (origin_of(found), found.notices) == ("2 points (x, y) from file", ())


def test_named_columns():
    text = "Ort,East,North,Beds,x,y\na,0,0,2,0,0\nb,3,4,1,9,9\n"
    columns = {"id": "Ort", "x": " east", "y": "North", "capacity": "BEDS"}
    found = instance(text, capacity=None, columns=columns)
    assert (found.distance("a", "b"), found.capacity["a"]) == (5, 2)
    degrees = instance("x,y\n0,0\n1,0\n", columns={"lon": "x", "lat": "y"})
    assert degrees.distance("0", "1") == 111.19508
    trips = instance("from,to,km\na,b,1\nb,a,2\n", columns={"client": "from", "site": "to"})
    assert distances(trips) == [[inf, 1], [2, inf]]
    assert instance("id,p,q\na,1,2\n", columns={"client": "id"}).sites == ("p", "q")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"capacity": "Bedz"}, "capacity=Bedz: there is no such column.*'Beds'"),
        ({"x": "East"}, "no column is named 'East'"),
        ({"weight": "Beds"}, "no use for 'weight'"),
        ({"colour": "x"}, "'colour' is not one of"),
        ({"x": "x", "y": "x"}, "need a column each"),
    ],
)
def test_a_named_column_is_never_ignored(columns, message):
    with pytest.raises(InputError, match=message):
        instance("x,y,Beds\n0,0,1\n", columns=columns)


def test_edges():
    found = instance("from,to,length (km)\np,q,0\nq,r,6\nr,q,2\nr,s,inf\nt,t,1\n")
    assert distances(found)[0] == [0, 0, 2, inf, inf]
    assert space_of(found).unit == "km"


def test_a_long_table_of_the_same_points_is_symmetric():
    found = instance("origin,destination,time\na,b,2\na,a,0\nb,a,2\nb,b,0\nb,b,0\n")
    assert (found.sites, space_of(found).layout) == (("a", "b"), "symmetric")
    assert distances(found) == [[0, 2], [2, 0]]


def test_a_long_table_has_one_capacity_for_each_site():
    text = "client,site,distance,capacity\na,s,1,\nb,s,1,2\nc,s,1,{}\n"
    assert instance(text.format("2.0"), capacity=None).capacity["s"] == 2
    with pytest.raises(InputError, match=r"line 4.*'3' here, but '2' on line 3"):
        instance(text.format(3), capacity=None)


def test_a_sparse_long_table_makes_no_matrix():
    found = instance("client,site,distance\n" + "".join(f"c{i},s{i},{i}\n" for i in range(3000)))
    assert isinstance(space_of(found), ListedSpace)
    assert (found.distance("c2999", "s2999"), found.distance("c1", "s2")) == (2999, inf)


@pytest.mark.parametrize(
    "text",
    [
        ",b,a\na,2,0\nb,0,3\n",
        "town,A,B\na,0,2\nb,3,0\n",
        '"a","b"\n"a",0,2\n"b",3,0\n',
        "Travel times,by car,2024\nfrom/to,a,b\na,0,2\nb,3,0\n",
        ",a,b,Total,Notes\na,0,2,2,ok\nb,3,0,3,\nTotal,3,2,5,\n",
    ],
)
def test_square_matrices(text):
    found = instance(text)
    assert (found.sites, distances(found)) == (("a", "b"), [[0, 2], [3, 0]])
    assert space_of(found).layout == "one-way"


def test_other_matrices():
    assert distances(instance(",x,y\nx,0,2\ny,3,0\n")) == [[0, 2], [3, 0]]
    assert distances(instance("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 7 0\n"))[3] == [3, 5, 7, 0]
    assert distances(instance("client,s\na,n/a\nb,-\nc,0\n")) == [[inf], [inf], [0]]
    assert instance("village,Clinic A,Clinic B\np,1,2\n").sites == ("Clinic A", "Clinic B")


def test_capacities_in_a_matrix():
    in_row = instance(",b,a\na,2,0\nb,0,2\nCapacity,5,1\n", capacity=None)
    in_column = instance(",b,a,capacity\na,2,0,1\nb,0,2,5\n", capacity=None)
    assert facts(in_row) == facts(in_column)
    assert dict(in_row.capacity) == {"a": 1, "b": 5}


def test_a_long_file_loses_no_row_and_counts_its_lines():
    text = "id,x,y\n" + "".join(f"p{i},{i},0\n\n" for i in range(5000))
    assert instance(text).clients == tuple(f"p{i}" for i in range(5000))
    with pytest.raises(InputError, match="line 10002, column 'y'"):
        instance(text + "q,0,?\n")


def test_a_decimal_comma_far_down_decides_the_first_row():
    assert instance("x;y\n1.500;0\n" + "0;0\n" * 5000 + "0,5;0\n").distance("0", "1") == 1500
