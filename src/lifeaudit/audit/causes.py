"""The wording of the causes that any paper can have."""

from functools import cache
from pathlib import Path

import yaml

COMMON = Path(__file__).with_name("causes.yaml")


@cache
def common_causes() -> dict[str, dict[str, str]]:
    return yaml.safe_load(COMMON.read_text(encoding="utf-8"))
