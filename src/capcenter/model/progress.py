"""What a run tells an onlooker."""

from collections.abc import Callable
from typing import TypeAlias

# Called with the best radius so far (None without a solution) and the best lower bound.
Observer: TypeAlias = Callable[[float | None, float], None]
