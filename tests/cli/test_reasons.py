import pytest

ISLANDS = "source,target,weight\na,b,1\nb,c,1\nd,e,1\n"


def long_table(**reach):
    rows = (f"{client},{site},1\n" for site, clients in reach.items() for client in clients)
    return "client,site,distance\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "options", "phrases"),
    [
        (None, "-k 2 --capacity 2", ["2 centers hold at most 4 of the 6", "3 centers would do"]),
        (None, "-k 1 --capacity 1 --soft", ["1 center holds at most 1 of", "6 centers would do"]),
        (None, "-k 9 --capacity 0", ["no site can serve anyone"]),
        ("x,y,capacity\n0,0,1\n1,0,0\n", "-k 5", ["No k would do", "together hold 1"]),
        (ISLANDS, "-k 1 --capacity 9", ["2 parts", "a, b and c", "d and e", "2 centers would do"]),
        (ISLANDS, "-k 2 --capacity 2", ["(3 clients) needs 2 centers", "3 centers would do"]),
        (",S,T\na,1,2\nb,,\n", "-k 2 --capacity 2", ["client b cannot reach any site"]),
        (long_table(S="abc", T="cd"), "-k 2 --capacity 1", ["No k would do"]),
        (long_table(S="abc", T="d"), "-k 9 --capacity 2", ["a, b and c", "only site S", "for 2"]),
        (long_table(S="ab", T="bc", U="cd", V="b"), "-k 1 --capacity 4", ["At least 2 centers"]),
        (long_table(S="abx", T="cx", U="dx"), "-k 2 --capacity 4", ["A larger k would do"]),
    ],
)
def test_the_reason_is_given_in_the_users_terms(capcenter, text, options, phrases):
    files = {"line_csv": text} if text else {}
    status, out, _ = capcenter(f"solve line.csv {options} -o result.json", **files)
    assert status == 1
    assert all(phrase in out for phrase in phrases), out
    assert "proved infeasible" in capcenter("verify line.csv result.json").out


def test_with_json_the_reason_goes_to_standard_error(capcenter):
    done = capcenter("solve line.csv -k 1 --json")
    assert (done.status, done.json["status"]) == (1, "infeasible")
    assert "2 centers would do" in done.err
