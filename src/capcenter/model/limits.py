"""The largest input that is accepted. docs/limits.md lists the same figures."""

from capcenter.model.errors import InputError
from capcenter.model.record import record

# Squares of such coordinates, and sums of such lengths, stay far from overflow.
LARGEST_NUMBER = 1e150


@record()
class Limit:
    most: int
    things: str

    def check(self, count: int, place: str) -> None:
        if count > self.most:
            raise self.exceeded(place)

    def exceeded(self, place: str) -> InputError:
        return InputError(f"{place}: past the limit of {self.most:,} {self.things}")


FILE_BYTES = Limit(256 * 2**20, "bytes in a file")
RESULT_BYTES = Limit(2 * 2**30, "bytes in a result file")
UNPACKED_BYTES = Limit(256 * 2**20, "bytes in an unpacked workbook")
LINES = Limit(5_000_000, "lines in a table")
COLUMNS = Limit(100_000, "columns in a table")
CELLS = Limit(30_000_000, "cells in a table")
WRITTEN_CELLS = Limit(10_000_000, "distances written to a plain instance file")
POINTS = Limit(1_000_000, "clients or sites")
CENTERS = Limit(10_000_000, "centers that an assignment implies")
DEMAND = Limit(10**15, "units of demand in all")
DIMENSIONS = Limit(1_000, "coordinates of a point")
NODES = Limit(1_000_000, "nodes in a graph")
EDGES = Limit(5_000_000, "edges in a graph")
LP_VERTICES = Limit(20_000, "vertices in an LP1 point")
SITE_VALUES = Limit(2**25, "values of sites in a certificate's rows")
SITE_VALUES_FOR_A_PRICE = 64  # so many more for each price that is written out
JSON_LISTS = Limit(20_000_000, "lists and objects in JSON")
PACKED_VALUES = Limit(4_000_000, "values in a gzipped result file")
PACKED_VALUES_FOR_A_BYTE = 16  # so many more for each byte of the packed file
JSON_DEPTH = Limit(512, "levels of nesting in JSON")
XML_DEPTH = Limit(64, "levels of nesting in XML")
