"""The printed estimates behind the figures. A test holds them to data/published."""

import numpy as np
from scipy.special import xlogy

from lifeaudit.arrays import Array
from lifeaudit.pipeline.stored import Stored

AS_PRINTED = "OBu-L, printed estimates"  # a row of the table of residuals
ESTIMATES: dict[str, dict[str, dict[str, float]]] = {
    "table_4_4": {
        "OBu-R": {"c": 1.8414, "a": 2.65, "b": 7.5276},
        "RD": {"c": 1.5407},
        "GD": {"c": 0.0864, "a": 17.4395},
        "ERD": {"c": 0.7164, "a": 5.486},
        "EWD": {"c": 0.582, "a": 0.6712, "b": 7.2845},
    },
    "table_4_5": {
        "OBu-R": {"c": 0.7719, "a": 0.5812, "b": 0.3259},
        "RD": {"c": 2.4611},
        "GD": {"c": 1.1162, "a": 1.8905},
        "ERD": {"c": 1.9827, "a": 0.676},
        "EWD": {"c": 0.2786, "a": 0.331, "b": 3.4571},
    },
    "table_4_10": {
        "OBu-P": {"a": 4.277, "b": 6.674, "alpha": 0.107, "theta": 0.08},
        "PD": {"alpha": 0.232, "theta": 0.08},
        "WPD": {"c": 4.136, "gamma": 0.436, "k": 0.077, "theta": 0.08},
        "BPD": {"a": 4.805, "b": 100.502, "k": 0.011, "theta": 0.08},
        "BEPD": {"a": 0.348, "b": 159831, "k": 0.051, "alpha": 8.611, "theta": 0.08},
    },
    "table_4_11": {
        "OBu-P": {"a": 3.366, "b": 68.017, "alpha": 0.054, "theta": 0.1},
        "PD": {"alpha": 0.241, "theta": 0.1},
        "EPD": {"a": 2.88, "k": 0.424, "theta": 0.1},
        "BPD": {"a": 3.147, "b": 85.751, "k": 0.009, "theta": 0.1},
        "KwPD": {"a": 2.855, "b": 85.847, "k": 0.053, "theta": 0.1},
    },
    "table_4_15": {
        "OBu-L": {"sigma": 0.3795, "beta_0": 19.352, "beta_1": -0.231, "a": 1.0753, "b": 0.611},
    },
}


def printed_deviance(stored: Stored) -> Array:
    """Equations 4.73, 2.32 and 2.33 at the printed estimates."""
    data, x = stored.data["voltage"], ESTIMATES["table_4_15"]["OBu-L"]
    z = (np.log(data["time"]) - x["beta_0"] - x["beta_1"] * data["kv"]) / x["sigma"]
    hazard = x["b"] * np.logaddexp(0, x["a"] * z)
    martingale = data["event"] - hazard
    return np.sign(martingale) * np.sqrt(-2 * (martingale + xlogy(data["event"], hazard)))
