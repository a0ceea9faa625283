import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter import InputError
from capcenter.io.text import strict_json
from capcenter.io.text.source import Source
from capcenter.model.limits import Limit

TEXT = st.text('"\\[]{},é', max_size=6)
DOCUMENTS = st.recursive(TEXT, lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner))


def values_in(document):
    """One for each member of a list or object, and one for each that is empty."""
    if isinstance(document, str):
        return 0
    members = list(document.values()) if isinstance(document, dict) else document
    return max(1, len(members)) + sum(map(values_in, members))


@given(DOCUMENTS, st.integers(1, 9))
def test_values_are_counted_wherever_the_text_is_cut(document, piece):
    source = Source("it", json.dumps([document], ensure_ascii=False).encode())
    count = values_in([document])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(strict_json, "_PIECE", piece)
        assert strict_json.parse_json(source, Limit(count, "values")) == [document]
        with pytest.raises(InputError, match="past the limit"):
            strict_json.parse_json(source, Limit(count - 1, "values"))
