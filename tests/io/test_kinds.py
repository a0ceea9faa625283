"""A table's kind comes from evidence. Where that leaves a doubt, the advice settles it."""

import re
import shlex
from math import inf

import pytest

from capcenter import InputError
from tests.io.files import distances, instance, notices

TRIPS = [[14, 31, 22], [35, 12, 27], [26, 41, 9], [8, 19, 33], [29, 24, 40], [37, 16, 11]]
SQUARE = [[0, 7, 9, 4], [7, 0, 3, 8], [9, 3, 0, 6], [4, 8, 6, 0]]


def table(header, *columns):
    """Each of `columns` gives each row one cell, or several."""
    rows = (
        [c for part in row for c in (part if isinstance(part, list) else [part])]
        for row in zip(*columns, strict=True)
    )
    return "".join(f"{line}\n" for line in [header, *(",".join(map(str, r)) for r in rows)] if line)


def pairs(header, clients="abcdef", sites="pqr", trips=TRIPS, row="{0},{1},{2}"):
    cells = [(c, s, trips[i][j]) for i, c in enumerate(clients) for j, s in enumerate(sites)]
    lines = (row.format(*cell, n) for n, cell in enumerate(cells) if cell[2] is not None)
    return "\n".join([header, *lines])


def advised(text, start, **options):
    """Read with the options that the refusal names, from `start` to the end of their run."""
    with pytest.raises(InputError) as refusal:
        instance(text, **options)
    message = str(refusal.value)
    run = re.match(
        r"(--zero-diagonal ?|--\w+ ('[^']*'|[^\s;]*[^\s;,]) ?)+", message[message.index(start) :]
    )
    words, columns = shlex.split(run[0]), {}
    for flag, value in zip(words, [*words[1:], ""], strict=True):
        if flag == "--column":
            columns.update([value.split("=")])
        options |= {"--kind": {"kind": value}, "--zero-diagonal": {"zero_diagonal": True}}.get(
            flag, {}
        )
    return instance(text, columns=columns, **options)


@pytest.mark.parametrize(
    "text",
    [
        pairs("from_id,to_id,travel_time_p50"),
        pairs("from_id,to_id,travel_time", range(6), range(3)),
        pairs("fromId,toId,departure_time,total_time", row="{0},{1},08:00,{2}"),
        pairs("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST", range(6), range(3), row="{3},{0},{1},{2}"),
        pairs("OriginOID,DestinationOID,Total_Time,Shape_Length", row="{0},{1},{2},7"),
        pairs("OriginID,DestinationID,DestinationRank,Total_TravelTime", row="{0},{1},1,{2}"),
        pairs("origin_id,destination_id,entry_cost,network_cost,total_cost", row="{0},{1},1,2,{2}"),
        pairs("start_vid,end_vid,agg_cost"),
        pairs("FROM_ID,TO_ID,DURATION_H"),
        pairs("origin,dest,cost"),
        pairs("from_zone,to_zone,km,from_lat,from_lon,to_lat,to_lon", row="{0},{1},{2},1,2,3,4"),
        table(",North,South,East", "abcdef", TRIPS),
        table("village,Clinic A,Clinic B,Clinic C", "abcdef", TRIPS),
        table("client,Area 1,Area 2,Area 3", range(6), TRIPS),
        table(",client,Rest Area,Max Planck,Boise ID", range(6), "abcdef", TRIPS),
        table("origin,dist_north,dist_south,dist_east", "abcdef", TRIPS),
        table("site,P,Q,R\nclient,,,", "abcdef", TRIPS),
    ],
    ids=lambda text: text.partition("\n")[0],
)
def test_exports_are_read_without_a_word(text):
    found = instance(text)
    assert (distances(found), found.notices) == (TRIPS, ())


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (table("client,P,Q,R,Min", "abcdef", TRIPS, map(min, TRIPS)), "'Min' holds a summary"),
        (table(",nearest_km,P,Q,R", "abcdef", map(min, TRIPS), TRIPS), "summary"),
        (table(",P,Q,R,mean", "abcdef", TRIPS, (round(sum(r) / 3, 1) for r in TRIPS)), "summary"),
        (table(",P,Q,R", [*"abcdef", "Max"], [*TRIPS, [37, 41, 40]]), "row 'Max' holds a summary"),
        (table(",P,Q,R", [*"abcdef", "open"], [*TRIPS, [0, 1, 0]]), "--column open=open"),
        (table("client,P,Q,R,zip", "abcdef", TRIPS, [9, 4, 7, 1, 3, 5]), "'zip' holds ids"),
        (table("client,demand,1,2,3", range(6), [5] * 6, TRIPS), "--demand demand"),
        (table("client,P,Q,R,side", "abcdef", TRIPS, "NNSSNS"), "'side' holds text"),
        (table("s1,s2,s3,min,max,sum", TRIPS, *(map(f, TRIPS) for f in (min, max, sum))), "'sum'"),
        (table(",P,Q,R,median", "abcdef", TRIPS, (sorted(row)[1] for row in TRIPS)), "summary"),
        (table("s1,s2,s3", TRIPS), "every column was read as a site"),
    ],
)
def test_what_is_plainly_no_site_is_left_out_with_a_notice(text, notice):
    assert distances(instance(text)) == TRIPS
    assert notice in notices(text)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (pairs("from,to,minutes"), "--kind long"),
        (pairs("source,target,weight", range(6), range(3)), "--kind long"),
        (pairs("Var1,Var2,Freq"), "--kind long"),
        (pairs("i,j,value"), "--kind long"),
        (pairs("level_0,level_1,0"), "--kind long"),
        (pairs("zone,variable,value"), "--column client"),
        (pairs("fid,a,b,t", range(6), range(3), row="{3},{0},{1},{2}"), "--column client"),
        (pairs("", range(6), range(3)), "--kind long"),
        (pairs("from_id,to_id,DIST_KM,DURATION_H", row="{0},{1},{2},1"), "--column weight=DIST"),
        (table("zone,North,South,East", range(6), TRIPS), "--kind wide"),
        (table(",zone,North,South,East", range(6), range(1, 7), TRIPS), "--kind wide"),
        (table("id,name,P,Q,R", range(6), "abcdef", TRIPS), "--kind wide"),
        (table("facility,F 1,F 2,F 3", "abcdef", TRIPS), "--kind wide"),
        (table("", TRIPS), "--kind wide"),
        (table(",d_a,d_b,d_c,d_lo", "abcdef", TRIPS, map(min, TRIPS)), "--column ignore"),
        (table("0,1,2", TRIPS), "--kind wide"),
        (table("North,South,East", TRIPS), "--column keep"),
        (table(",P,Q,R,Kleinste", "abcdef", TRIPS, map(min, TRIPS)), "--column ignore"),
        (table(",Nummer,P,Q,R", range(6), [3, 8, 11, 12, 20, 31], TRIPS), "--column ignore"),
        (
            table("client,Umsatz,P,Q,R", "abcdef", [900, 700, 950, 800, 990, 750], TRIPS),
            "--column ignore",
        ),
        (
            table("client,floors,Hall,Gym,Pool", "abcdef", [9, 7, 30, 8, 21, 5], TRIPS),
            "--column ignore",
        ),
        (
            table("client,P,Q,R,area_km2,income", "abcdef", TRIPS, [3] * 6, [9] * 6),
            "--column ignore",
        ),
        (table("client,P,Q,R", [*"abcdef", "cost"], [*TRIPS, [5, 5, 6]]), "--column ignore"),
    ],
    ids=lambda value: str(value).partition("\n")[0],
)
def test_a_doubt_is_refused_and_its_advice_settles_it(text, advice):
    assert distances(advised(text, advice)) == TRIPS


def test_a_doubtful_column_can_be_kept_or_picked():
    text = table("client,P,Q,income", "abcdef", TRIPS)
    assert distances(advised(text, "--column keep")) == TRIPS
    assert instance(text, sites="id\nQ\nincome\n").sites == ("Q", "income")
    with pytest.raises(InputError, match="ignore=incom: there is no such column"):
        instance(table("client,P,Q,R", "abcdef", TRIPS), columns={"ignore": "P,incom"})


@pytest.mark.parametrize("name", ["pop_65plus", "Ward", "floors"])
def test_a_stated_kind_makes_no_site_of_a_stray(name):
    text = table(f"zone,Hall,Gym,Pool,{name}", "abcdef", TRIPS, [20, 9, 31, 14, 17, 28])
    assert distances(advised(text, "--column ignore", kind="wide")) == TRIPS


def test_twin_sites_and_places_on_one_road_are_no_strays():
    twins = [[*row, row[0]] for row in TRIPS]
    assert distances(instance(table(",Hall,Gym,Pool,Annex", "abcdef", twins))) == twins
    road = [[abs(i - at) for at in (0, 2, 5)] for i in range(6)]
    assert distances(instance(table(",Hall,Gym,Pool", "abcdef", road))) == road


@pytest.mark.parametrize(
    "header", [",centroid_x,centroid_y", "customer,cx,cy", ",east,north", ",X1,X2", ",0,1", ",p,q"]
)
def test_points_under_unknown_headers(header):
    text = table(header, range(3), [0, 3, 6], [1, 5, 9])
    assert distances(advised(text, "--column x"))[0] == [0, 5, 10]
    assert distances(instance(text, kind="points"))[0] == [0, 5, 10]


def test_a_patch_of_coordinates_is_no_pair_of_sites():
    text = table(",Rw,Hoch,P,Q", "abc", [4090, 4093, 4096], [7000, 7004, 7008], "123", "456")
    assert distances(advised(text, "--column x"))[0] == [0, 5, 10]


def test_squares_without_ids():
    assert instance(table("Ay,Bee,Cee,Dee", SQUARE)).clients == ("Ay", "Bee", "Cee", "Dee")
    for header in ("Ay,Bee,Cee,Dee", "0,1,2,3", "My distances", ""):
        assert distances(instance(table(header, SQUARE))) == SQUARE


@pytest.mark.parametrize(("cell", "own"), [("1.5", 1.5), ("", inf), ("NA", inf), ("999", 999)])
def test_a_bare_square_whose_diagonal_is_not_0(cell, own):
    text = table("", SQUARE).replace("0", cell)
    assert distances(advised(text, "--kind wide")) == [[d or own for d in row] for row in SQUARE]
    assert distances(instance(text, kind="wide", zero_diagonal=True)) == SQUARE
    headed = advised(f"Ay,Bee,Cee,Dee\n{text}", "--column keep")
    assert distances(headed) == [[d or own for d in row] for row in SQUARE]


def test_a_square_with_more_columns():
    text = table("Ay,Bee,Cee,Dee,note", SQUARE, "wxyz")
    assert distances(advised(text, "--column keep")) == SQUARE
    text = table("id,a,b,c,d,Floors", "abcd", SQUARE, [5, 2, 8, 1])
    assert distances(advised(text, "--column ignore")) == SQUARE
    text = table("id,lat,lon,a,b,c,d", "abcd", [50.5] * 4, [8.5] * 4, SQUARE)
    assert distances(advised(text, "--kind wide")) == SQUARE


def test_all_pairs_are_a_graph_only_if_that_is_the_same():
    hollow = [[d or None for d in row] for row in SQUARE]
    text = pairs("from,to,km", "abcd", "abcd", hollow)
    assert distances(instance(text)) == SQUARE
    detour = text.replace("a,c,9", "a,c,30").replace("c,a,9", "c,a,30")
    assert advised(detour, "--kind long").distance("a", "a") == 0
    assert advised(detour, "--kind long").distance("a", "c") == 30
    assert advised(detour, "--kind edges").distance("a", "c") == 10
    assert advised(text.replace("a,c,9", "a,c,8"), "--kind long").distance("c", "a") == 9


def test_a_dense_graph_in_both_directions():
    dense = [[d if 0 < d < 9 else None for d in row] for row in SQUARE]
    assert instance(pairs("source,target,weight", "abcd", "abcd", dense)).distance("a", "c") == 10


def test_a_table_cut_off_at_a_distance_is_told_by_its_diagonal():
    near = [[d if d < 7 else None for d in row] for row in SQUARE]
    assert instance(pairs("from_id,to_id,time", "abcd", "abcd", near)).distance("a", "c") == inf
    assert (
        advised(pairs("from,to,time", "abcd", "abcd", near), "--kind long").distance("a", "c")
        == inf
    )


@pytest.mark.parametrize(
    "header",
    ["u,v,length", "from_node_id,to_node_id,time", "src,dst,weight", "from_id,to_id,length"],
)
def test_exported_edges(header):
    found = instance(f"{header}\n1,2,4\n2,3,5\n3,4,6\n4,5,1\n")
    assert (distances(found)[0], found.notices) == ([0, 4, 9, 15, 16], ())


@pytest.mark.parametrize("header", ["from_id,to_id,time", "origin,destination,km", "u,v,value"])
def test_roads_under_the_headers_of_trips(header):
    found = advised(f"{header}\n1,2,4\n2,3,5\n3,4,6\n4,5,1\n", "--kind edges")
    assert distances(found)[0] == [0, 4, 9, 15, 16]


def test_a_long_table_whose_first_client_fills_the_first_rows():
    trips = [[(7 * i + 3 * j) % 50 + 1 for j in range(120)] for i in range(3)]
    text = pairs(",Aa,Bb,Tt", range(3), range(120), trips, row="{3},{0},{1},{2}")
    assert distances(advised(text, "--column client")) == trips


def test_zero_diagonal():
    for text in (",a,b\na,-,2\nb,3,9\n", "client,site,distance\na,b,2\nb,a,3\nb,b,9\n"):
        assert distances(instance(text, zero_diagonal=True)) == [[0, 2], [3, 0]]
    some = instance("client,site,distance\na,b,2\nb,c,3\n", zero_diagonal=True)
    assert distances(some) == [[2, inf], [0, 3]]
    assert "is not used" in notices("client,p\na,1\n", zero_diagonal=True)


def test_trips_without_distances_are_no_hops():
    assert advised("from_id,to_id\na,p\nb,p\n", "--kind edges").distance("a", "b") == 2


def test_a_stated_kind():
    assert distances(instance("0 0\n3 4\n", kind="points")) == [[0, 5], [5, 0]]
    assert distances(instance("1 2 5\n2 3 1\n", kind="edges"))[0] == [0, 5, 6]
    assert distances(instance("client,site,distance\na,b,5\n", kind="edges")) == [[0, 5], [5, 0]]
    assert instance("P,Q,zone\n1,2,a\n", columns={"client": "zone"}).sites == ("P", "Q")
    assert distances(instance(pairs("from,to,km"), columns={"client": "from"})) == TRIPS
    with pytest.raises(InputError, match="one of points, edges, long, wide, not 'tall'"):
        instance("x,y\n0,0\n", kind="tall")
    with pytest.raises(InputError, match="a header or data"):
        instance("a,p,1\nb,q,2\n", kind="long")


@pytest.mark.parametrize(("names", "fault"), [("a,,c", "is missing"), ("a,b,a", "'a' is repeated")])
def test_names_that_are_no_ids(names, fault):
    text = table("Name,x,y", names.split(","), [0, 3, 6], [0, 4, 8])
    assert instance(text).clients == ("0", "1", "2")
    assert f"{fault}, so the rows are numbered" in notices(text)
    with pytest.raises(InputError, match="the id"):
        instance(text, columns={"id": "Name"})


def test_a_nameless_row_of_totals_is_no_place():
    with pytest.raises(InputError, match="line 5: remove this row of totals"):
        instance("name,x,y\na,1,2\nb,3,4\nc,5,6\n,9,12\n")


LONS, LATS = [-3.71, 2.17, -0.38, -5.99, -8.41], [40.42, 41.39, 39.47, 37.39, 43.37]
ROADS = "source,target,cost,{}\n1,2,4,{}\n2,3,5,{}\n"


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (table("x,y", LONS, LATS), "--column lon=x --column lat=y"),
        (table("x,y", LATS, [lon - 100 for lon in LONS]), "--column lon=y --column lat=x"),
        ("lat,lon\n0.7055,-0.0647\n0.7224,0.0379\n", "radians"),
        (table("lat,lon", [*LATS, 0, 0], [*LONS, 0, 0]), "line 7: 2 places at 0, 0"),
        ("x,y\n500100,5400100\n500900,5400300\n0,0\n500400,5400700\n", "line 4: 1 place at 0, 0"),
        (pairs("from_id,to_id,time").replace(",41", ",2147483647"), "2147483647 looks like"),
        (table(",P,Q,R", "abcdef", TRIPS).replace("41", "9999"), "9999 looks like"),
        ("from,to,km\na,b,3\nb,c,4294967295\n", "4294967295 looks like.*remove those rows"),
        (
            table(
                ",a,b,c,d",
                "abcd",
                [[d * (j > i) for j, d in enumerate(r)] for i, r in enumerate(SQUARE)],
            ),
            "10 distances are 0",
        ),
        (ROADS.format("reverse_cost", -1, 5), "'reverse_cost' is not used"),
        (table("client,Depot,S1,S2,S3", "abcdef", [20, 9] * 3, TRIPS), "--column ignore=Depot"),
        (ROADS.format("oneway", "True", "False"), "'oneway' is not used"),
        ("source,target,one_way\na,b,yes\n", "'one_way' is not used"),
        ("x,y,is_existing\n0,0,1\n1,1,0\n", "--column open=is_existing"),
        ("x,y,Status\n0,0,Existing\n1,1,Candidate\n", "--column open=Status"),
        (pairs("client,site,distance,open", row="{0},{1},{2},yes"), "--column open=open"),
        (pairs("from_id,to_id,km", "pq", "abcdef", list(zip(*TRIPS, strict=True))), "client=to_id"),
    ],
)
def test_what_looks_wrong_earns_a_notice(text, notice):
    assert re.search(notice, notices(text))


@pytest.mark.parametrize(
    "text",
    [
        table("lat,lon", LATS, LONS),
        "x,y\n0,0\n12.25,3.75\n40.5,31.25\n7.75,22.5\n25.25,9.5\n",
        "x,y\n0,0\n100,100\n101,100\n102,101\n",
        "x,y,open\n0,0,no\n1,1,no\n",
        "x,y,open\n0,0,09:00\n1,1,10:00\n",
        "client,P,Q\na,400,1000\nb,999,20\n",
        ROADS.format("reverse_cost", 4, 5),
        ROADS.format("oneway", "False", "False"),
    ],
)
def test_a_clean_file_earns_none(text):
    assert notices(text) == ""
