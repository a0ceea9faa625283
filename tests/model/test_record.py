"""A record behaves as the frozen, slotted dataclass that it stands for."""

import pickle
from dataclasses import FrozenInstanceError, astuple, dataclass, replace

import pytest

from capcenter.model.record import record


@record()
class Light:
    a: int
    b: str = "b"


@dataclass(frozen=True, slots=True)
class Standard:
    a: int
    b: str = "b"


@record()
class Longer(Light):
    c: int = 3


@record(eq=False)
class Unique:
    a: int


@pytest.mark.parametrize("kind", [Light, Standard])
def test_it_is_built_compared_shown_and_copied(kind):
    value = kind(1)
    assert value == kind(1, "b") == kind(b="b", a=1) == pickle.loads(pickle.dumps(value))
    assert value not in (
        kind(2),
        kind(1, "c"),
        (1, "b"),
        Longer(1),
        Standard(1) if kind is Light else Light(1),
    )
    assert hash(value) == hash((1, "b"))
    assert repr(replace(value, b="c")) == f"{kind.__name__}(a=1, b='c')"
    assert not hasattr(value, "__dict__")
    with pytest.raises(FrozenInstanceError):
        value.a = 2
    with pytest.raises(FrozenInstanceError):
        del value.a


@pytest.mark.parametrize("kind", [Light, Standard])
@pytest.mark.parametrize(
    ("given", "named"), [((), {}), ((1, 2, 3), {}), ((1,), {"a": 1}), ((1, 2), {"c": 1})]
)
def test_wrong_arguments_are_refused(kind, given, named):
    with pytest.raises(TypeError):
        kind(*given, **named)


def test_fields_are_inherited_and_identity_can_stay():
    assert astuple(Longer(1, c=4)) == (1, "b", 4)
    assert len({Unique(1), Unique(1)}) == 2
