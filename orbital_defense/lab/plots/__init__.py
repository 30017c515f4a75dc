"""Each study's plots: a module of the study's name, whose `figures` draws its data."""

from collections.abc import Iterator
from importlib import import_module
from io import BytesIO

from orbital_defense.errors import extra


def pictures(study: str, data: object) -> Iterator[tuple[str, bytes]]:
    """Each plot's name, and its PNG. Raises `BadInput` if matplotlib is missing."""
    matplotlib = extra("matplotlib", "plot")
    from orbital_defense.lab.plots.style import LOOK

    with matplotlib.rc_context(LOOK):
        for name, figure in import_module(f"{__name__}.{study}").figures(data).items():
            png = BytesIO()
            figure.savefig(png, format="png")
            yield name, png.getvalue()
