"""The packages that only the `testing` extra installs."""

from importlib import import_module


def require_extra(module: str) -> None:
    try:
        import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"capcenter.testing needs the package {module!r}, which comes with the testing extra. "
            "In a checkout of capcenter, run: pip install '.[testing]'",
            name=module,
        ) from error
