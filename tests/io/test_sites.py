import pytest

from capcenter import InputError
from capcenter.model.instance import space_of
from tests.io.files import distances, instance, notices

POINTS = "id,x,y,capacity\na,0,0,1\nb,3,4,2\nc,6,8,3\n"
EDGES = "source,target,weight\na,b,5\nb,c,5\n"
MATRIX = ",a,b,c\na,0,5,10\nb,5,0,5\nc,10,5,0\n"
LONG = "client,site,distance\na,a,0\na,b,5\na,c,10\nb,a,5\nb,c,5\nc,a,10\nc,c,0\n"


def test_sites_with_coordinates_bring_their_own_capacities():
    found = instance(
        POINTS,
        sites="Store;Y;X;Beds\ns;4;0;7\n",
        capacity=None,
        columns={"capacity": "Beds", "id": "Store"},
    )
    assert (found.clients, dict(found.capacity)) == (("a", "b", "c"), {"s": 7})
    assert distances(found)[:2] == [[4], [3]]
    with pytest.raises(InputError, match="sites gives the sites no capacity"):
        instance(POINTS, sites="x,y\n0,0\n", capacity=None)


@pytest.mark.parametrize("main", [POINTS, EDGES, MATRIX, LONG])
def test_sites_by_id(main):
    found = instance(main, sites="Candidates\n\nsite,capacity\nc,7\na,8\n", capacity=None)
    assert list(found.capacity.items()) == [("a", 8), ("c", 7)]
    assert distances(found) == [[0, 10], [5, 5], [10, 0]]
    assert space_of(found).layout == "separate"


@pytest.mark.parametrize("sites", ["c\na\n", "depots\nc\na\n", "id,name\n1,c\n2,a\n"])
def test_a_list_of_sites_keeps_the_first_files_capacities(sites):
    assert dict(instance(POINTS, sites=sites, capacity=None).capacity) == {"a": 1, "c": 3}


@pytest.mark.parametrize("main", [POINTS, EDGES, MATRIX])
def test_all_points_as_sites_stay_symmetric(main):
    assert space_of(instance(main, sites=POINTS, capacity=None)).layout == "symmetric"


def test_sites_left_out_of_a_table_get_a_notice():
    assert "leaves out 1 site" in notices("client,p,q\na,1,2\n", sites="id\nq\n")


def test_a_geo_site_is_no_distance_from_itself():
    text = "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n"
    assert distances(instance(text, sites="id\n2\n")) == [[112], [0]]


@pytest.mark.parametrize(
    ("main", "sites", "message"),
    [
        (POINTS, "lat,lon\n0,0\n", "the same kind of coordinates"),
        (POINTS, "x,y,z\n0,0,1\n", "the same kind of coordinates"),
        ("x (m),y (m)\n0,0\n", "x (km),y (km)\n0,0\n", "the same kind of coordinates"),
        (POINTS, "id,x,north\na,0,0\n", "no column for y"),
        (POINTS, "id,east,north\na,7,7\n", "could be coordinates"),
        (EDGES, "id\na\nz\n", "line 3, column 'id': 'z' is not in the first file"),
        (EDGES, "id\na\na\n", "repeated"),
        (EDGES, "x,y\n0,0\n", "ids"),
    ],
)
def test_refused(main, sites, message):
    with pytest.raises(InputError, match=message):
        instance(main, sites=sites)
