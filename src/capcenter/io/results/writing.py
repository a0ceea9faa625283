"""A result as the text of a file."""

import json

import numpy as np

from capcenter.io.options import Options
from capcenter.io.results.formats import KEYS, beyond_format_1
from capcenter.io.results.renaming import renamed, to_text
from capcenter.io.results.saved_options import dump_options, sets_conditions
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.model.result import Result


def dump_result(result: Result, options: Options) -> str:
    """One key a line, with the short ones first, in the oldest format that holds it."""
    result = renamed(result, to_text(), to_text())
    is_new = result.format == 2 or sets_conditions(options) or beyond_format_1(result)
    file_format = 2 if is_new else 1
    keys = KEYS[file_format]
    members = {
        "format": file_format,
        **{key: getattr(result, key) for key in keys[:3]},
        "options": dump_options(options, file_format),
        **{key: getattr(result, key) for key in keys[3:]},
    }
    encode = json.JSONEncoder(allow_nan=False, default=_plain_number).encode
    try:
        lines = [f'  "{key}": {encode(value)}' for key, value in members.items()]
    except (TypeError, ValueError) as error:
        raise InputError(f"this result cannot be saved as JSON: {error}") from None
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    # The text is ASCII, so its length is its size.
    limits.RESULT_BYTES.check(len(text), "with ids this long, the result could not be read again")
    return text


def _plain_number(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"it holds {shown(value)}")
