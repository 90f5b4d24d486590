from dataclasses import asdict

# Braces in the project's own path are doubled, or they would be taken for a wildcard.
ENVIRONMENT = str(PLAN.root / "workflow/envs/lifeaudit.yaml").replace("{", "{{").replace("}", "}}")
if "{" in ENVIRONMENT and not workflow.deployment_settings.deployment_method:
    ENVIRONMENT = None  # Snakemake 9.2 takes even doubled braces for one

SHARED_RULES = ("all", "collect", "html_report", "manifest")
RULE_PREFIXES = ("ingest_", "fit_", "simulate_", "tabulate_", "plot_", "audit_", "study_")


def target(source):
    """The rule for all of one source is named by its id, unless another rule may have that name."""
    is_taken = source.key in SHARED_RULES or source.key.startswith(RULE_PREFIXES)
    return f"study_{source.key}" if is_taken else source.key


def inputs(step):
    """Give the files that a step reads, once Snakemake has its graph of jobs."""
    return lambda wildcards: SCHEDULE.inputs(step)


def described(step):
    """Give the step to its script by a function, as Snakemake seeks wildcards in a plain value."""
    return lambda wildcards: asdict(step)


def exhibits(source, step, heading):
    """List a step's outputs, with its tables and figures marked for Snakemake's own report."""
    shown = source.table_files + source.figure_files
    category = source.study.name.replace("{", "(").replace("}", ")")
    labels = {"category": category, "subcategory": heading}
    return [report(name, **labels) if name in shown else name for name in step.outputs]


def of_part(source, function):
    """Apply a function to the simulation step that the wildcards name."""
    steps = {step.name: step for step in source.simulations}
    return lambda wildcards: function(steps[f"{source.key}/simulate_{wildcards.part}"])
