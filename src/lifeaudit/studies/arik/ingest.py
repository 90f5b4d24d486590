"""Reading the wind speeds. The config names their file, as the thesis's own are not public."""

import hashlib
from typing import Any

import numpy as np

from lifeaudit.errors import InputError
from lifeaudit.reading import decoding, headers
from lifeaudit.reading.grid import Format, load_grid
from lifeaudit.reading.options import Columns
from lifeaudit.reading.reader import blaming, read_described

SPEED_WORDS = {"speed", "wind", "hiz", "hizi", "ruzgar"}
MAX_SPEED = 120  # m/s; no gust on record was faster
MIN_SPEEDS = 10  # different ones


def read_wind(path: str, column: str | None) -> dict[str, Any]:
    """Give the origin and the columns of the data set.

    `speed` has every reading. `time` has what is fitted, which leaves out the calms: no model of
    the thesis has a density at 0.
    """
    try:
        columns = Columns(time=column or _speed_column(path), event="none")
        reading = read_described(path, columns, Format())
    except InputError as error:
        raise InputError(str(error).replace("--time", "wind_column in the config")) from None
    sample = reading.sample
    speeds = np.repeat(sample.lower, sample.count.astype(int))
    if not sample.exact.all() or speeds.max() > MAX_SPEED or len(np.unique(speeds)) < MIN_SPEEDS:
        raise InputError(
            f"{path}: needs at least {MIN_SPEEDS} different wind speeds, none censored and "
            f"none above {MAX_SPEED} m/s"
        )
    return {
        "origin": {
            "origin": "wind_file in the config",
            "read_as": reading.describe()[1:],
            "sha256": hashlib.sha256(decoding.load(path)).hexdigest(),
        },
        "columns": {"speed": speeds.tolist(), "time": speeds[speeds > 0].tolist()},
    }


def _speed_column(path: str) -> str | None:
    """Find the column of speeds by its header. Beside them, a time is the hour of the reading."""
    with blaming(path):
        names = load_grid(path, Format(), headers.KNOWN | SPEED_WORDS).names
    return next((name for name in names if SPEED_WORDS & set(headers.key(name).split())), None)


READERS = {"wind": read_wind}
