"""The kinds of exhibit. A new one is a module in this folder, and a line in `KINDS`."""

from pkgutil import resolve_name

from lifeaudit.exhibits.exhibit import Exhibit

# The classes are named, not imported. A step of the pipeline reruns when any code that it imports
# has changed, and a change to a figure must not remake the tables.
KINDS = {
    "fits": "lifeaudit.exhibits.kinds.fits:Fits",
    "properties": "lifeaudit.exhibits.kinds.properties:Properties",
    "simulation": "lifeaudit.exhibits.kinds.simulation:Simulation",
    "summary": "lifeaudit.exhibits.kinds.summary:Summary",
    "tests": "lifeaudit.exhibits.kinds.model_tests:ModelTests",
    "data": "lifeaudit.exhibits.kinds.data:Data",
    "curves": "lifeaudit.exhibits.kinds.curves:Curves",
    "fit-plots": "lifeaudit.exhibits.kinds.fit_plots:FitPlots",
    "profiles": "lifeaudit.exhibits.kinds.profiles:Profiles",
    "simulation-plots": "lifeaudit.exhibits.kinds.simulation_plots:SimulationPlots",
    "ranks": "lifeaudit.exhibits.kinds.ranks:Ranks",
}


def class_of(kind: str) -> type[Exhibit]:
    """Import the class that stands for a `kind` of study.yaml."""
    return resolve_name(KINDS[kind])
