"""Making Snakemake, which goes by dates, run just the steps that the records show to be stale."""

import math
import os
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from snakemake.io import ancient

from lifeaudit.errors import InputError
from lifeaudit.pipeline.lock import busy, try_lock
from lifeaudit.pipeline.ownership import keep_others
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.records import Results
from lifeaudit.pipeline.standby import start_standby
from lifeaudit.pipeline.step import Step


class Schedule:
    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        origin = " or ".join(map(str, workflow.overwrite_configfiles)) or "config.yaml"
        try:
            self.plan = Plan(config, Path(workflow.basedir), Path(), origin)
        except InputError as error:
            _stop(str(error), 2)
        # A cluster's job reads the Snakefile too, but only to run the one step that it was given.
        decides = workflow.is_main_process
        # The lock comes before the look at the results. A dry run can do without it.
        self._lock = try_lock(Path(), "lifeaudit") if decides else None
        self._workflow, self._results = workflow, Results()
        self._stale = self._results.stale(self.plan.steps) if decides else {}
        self._makers = {name: step.name for step in self.plan.steps for name in step.outputs}

    def inputs(self, step: Step) -> list[str]:
        """For an input function, which Snakemake calls once it has a graph of jobs.

        A stale step is forced there, as --forcerun would force it, but without becoming a target.
        """
        made = [os.path.getmtime(name) for name in step.outputs if os.path.exists(name)]
        if step.name in self._stale and made:
            self._workflow.dag.forcefiles.update(step.outputs)
        # Snakemake takes braces for a wildcard, and a date in the future for a faulty clock.
        data = [x for x in step.data.values() if "{" not in x and os.path.getmtime(x) < time.time()]
        # One file of each earlier step will do. Snakemake notes every input for every output.
        by_maker = {self._makers[name]: name for name in step.needs if name in self._makers}
        needs = list(by_maker.values())
        # Only a date that would mislead is hidden, so that --forcerun still reaches later steps.
        oldest = min(made) if made and step.name not in self._stale else math.inf
        newer = {x for x in needs if os.path.exists(x) and os.path.getmtime(x) >= oldest}
        return [*map(ancient, data), *(ancient(x) if x in newer else x for x in needs)]

    def start(self) -> None:
        """Just before the first job, when Snakemake has removed nothing yet."""
        if self._lock is None:
            _stop(busy(Path()), 1)
        for name, copy in keep_others(self._results, self.plan.steps).items():
            print(
                f"lifeaudit: {name} is not as we wrote it, so it is kept as {copy}", file=sys.stderr
            )
        for name in (name for step in self.plan.steps for name in step.outputs):
            if os.path.exists(name) and os.path.getmtime(name) > time.time():
                os.utime(name)  # as after unzipping in another time zone
        has_own_software = self._workflow.deployment_settings.deployment_method  # as from conda
        if self._workflow.local_exec and not has_own_software:
            start_standby()


def _stop(message: str, code: int) -> NoReturn:
    print(f"lifeaudit: {message}", file=sys.stderr)
    sys.exit(code)
