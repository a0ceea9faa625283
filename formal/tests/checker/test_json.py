"""The Lean JSON parser reads what Python's does, bit for bit, and refuses the rest."""

import json
import math
import sys
from decimal import Context, Decimal

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from formal.tests.checker.running import Refused, bits, text

FINITE = st.floats(allow_nan=False, allow_infinity=False)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | FINITE | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=12,
)


def spelt(value):
    """As the driver spells it. Raises `ValueError` for what strict JSON does not have."""
    match value:
        case float() if math.isfinite(value):
            return ["decimal", bits(value)]
        case float():
            raise ValueError("not finite")
        case str():
            return ["text", [ord(c) for c in value.encode().decode()]]
        case list():
            return ["list", [spelt(item) for item in value]]
        case tuple() if len(dict(value)) < len(value):
            raise ValueError("a repeated key")
        case tuple():
            return ["object", [[spelt(key)[1], spelt(item)] for key, item in value]]
    return value


def assert_same(capcheck, data):
    try:
        expected = spelt(json.loads(data.decode("utf-8-sig"), object_pairs_hook=tuple))
    except ValueError:
        with pytest.raises(Refused, match=r"^file, line \d+, byte \d+: "):
            capcheck.ask("parse", data)
    else:  # as text, since True == 1
        assert json.dumps(capcheck.ask("parse", data)) == json.dumps(expected)


@given(VALUES, st.booleans(), st.sampled_from([None, 0, "\t", " \r"]))
def test_values(capcheck, value, escaped, indent):
    assert_same(capcheck, json.dumps(value, ensure_ascii=escaped, indent=indent).encode())


@given(VALUES, st.booleans(), st.randoms(use_true_random=True))
def test_damaged_files(capcheck, value, escaped, random):
    data = json.dumps(value, ensure_ascii=escaped).encode()
    for _ in range(20):
        at = random.randint(0, len(data))
        byte = random.choice([*b'"\\,:[]{}0-+.eEu \n\x0c', random.randrange(256)])
        inserted = bytes([byte] * random.randint(0, 1))
        assert_same(capcheck, data[:at] + inserted + data[at + random.choice([0, 1, 1, 999]) :])


@given(st.randoms(use_true_random=True))
def test_decimals_of_any_size(capcheck, random):
    for _ in range(20):
        digits = str(random.randrange(10 ** random.randint(1, 40)))
        exponent = random.choice([random.randint(-25, 25), random.randint(-370, 310)])
        assert_same(capcheck, f"{digits[0]}.{digits[1:] or 0}e{exponent}".encode())
        assert_same(capcheck, f"-{digits}E{exponent:+}".encode())


@given(st.floats(0, sys.float_info.max))
@example(0.0)
@example(sys.float_info.max)
@example(math.nextafter(sys.float_info.min, 0))
@example(math.nextafter(2.0**53, 0))
def test_decimals_around_halfway_between_two_numbers(capcheck, number):
    exact = Context(prec=1200)
    half = exact.add(Decimal(number), exact.divide(Decimal(math.ulp(number)), 2))
    for near in (exact.next_minus(half), half, exact.next_plus(half)):
        assert_same(capcheck, f"{near:e}".encode())


@given(st.floats(0, sys.float_info.max) | st.integers(0, 10**7).map(lambda n: n / 1000))
def test_a_printed_length_is_read_back(capcheck, length):
    printed = text(capcheck.ask("length", length))
    assert float(printed) == length
    if 1e-3 <= length < 1e4 and round(length, 3) == length:
        assert printed == repr(length).removesuffix(".0")


@pytest.mark.parametrize(
    "data",
    [
        *b"NaN Infinity -Infinity 1e999 -1e999 01 -01 1. .5 +1 1e 1e+ 1e-+1 - -0 -0.0 0e0".split(),
        *b'[1,] [,1] {"a":1,} {"a"} {1:1} tru nul True [1]] "a "\\x" "\\u12" "\\/"'.split(),
        *b'{"a":1,"a":1} {"a":1,"\\u0061":2} [{"a":{"b":1,"b":2}}] {"a":{"a":1}}'.split(),
        *b'"\\ud800" "\\udc00\\ud800" "\\ud800\\u0041" "\\uD83D\\uDE00" "\\u0000"'.split(),
        *b'"\xff" "\xc0\x80" "\xed\xa0\x80" \xef\xbb\xbf1 \xef\xbb\xbf 1\x00 "\x1f" "\x7f"'.split(),
        *(b"", b" ", b"1 1", b"1e" + b"9" * 4000, b"1e-" + b"9" * 4000, b"0e" + b"9" * 4000),
        *(b"9" * 4300, b"9" * 4301, "[1]".encode("utf-16")),
    ],
    ids=lambda data: repr(data[:20]),
)
def test_edge_cases(capcheck, data):
    assert_same(capcheck, data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"[" * 10**6, "levels of nesting"),
        (b'{"a":' * 10**6, "levels of nesting"),
        (b"0." + b"1" * 10**6, "digits"),
        (b"1e" + b"1" * 10**6, "digits"),
        (b"[1,\n 2,\n x]", "line 3, byte 2"),
    ],
    ids=["lists", "objects", "fraction", "exponent", "place"],
)
def test_refusals_give_their_cause(capcheck, data, cause):
    with pytest.raises(Refused, match=cause):
        capcheck.ask("parse", data)
