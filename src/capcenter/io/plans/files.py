"""A plan in the format that its file's name asks for."""

from pathlib import PurePath

from capcenter.io.plans.geojson import dump_geojson, require_degrees
from capcenter.io.plans.table import dump_table
from capcenter.io.text.atomic import write_file
from capcenter.io.text.source import FilePath, path_text
from capcenter.model.instance import Instance
from capcenter.model.plan import Plan
from capcenter.model.result import Result
from capcenter.solving.plans import checked_plan


def write_assignments(instance: Instance, result: Result, path: FilePath) -> None:
    """Save who goes where, whole or not at all: as GeoJSON if `path` ends in .geojson, else as CSV.

    Raises:
        InputError: there is no solution, the file cannot be written, or GeoJSON is asked of an
            instance that has no latitudes and longitudes.
        VerificationError: the result is no solution of this instance.
    """
    write_file(path, dump_plan(checked_plan(instance, result), path_text(path)))


def check_plan_format(instance: Instance, name: str) -> None:
    """Refuse before a long run what `dump_plan` would refuse after it."""
    if _is_geojson(name):
        require_degrees(instance, name)


def dump_plan(plan: Plan, name: str) -> str:
    return dump_geojson(plan, name) if _is_geojson(name) else dump_table(plan)


def _is_geojson(name: str) -> bool:
    return PurePath(name).suffix.lower() == ".geojson"
