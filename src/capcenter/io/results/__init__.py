"""Result files. Whatever one release writes, every later release reads."""

from capcenter.io.results.files import read_result, write_result
from capcenter.io.results.parsing import parse_result
from capcenter.io.results.writing import dump_result

__all__ = ["dump_result", "parse_result", "read_result", "write_result"]
