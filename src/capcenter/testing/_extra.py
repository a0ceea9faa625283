"""The packages that only the `testing` extra installs."""

from contextlib import suppress
from importlib.util import find_spec


def require_extra(module: str) -> None:
    """Look for the module without loading it."""
    with suppress(ModuleNotFoundError):
        if find_spec(module) is not None:
            return
    raise ModuleNotFoundError(
        f"capcenter.testing needs the package {module!r}, which comes with the testing extra. "
        "In a checkout of capcenter, run: pip install '.[testing]'",
        name=module,
    )
