"""The `lifeaudit` command."""

import sys
import traceback
import warnings
from typing import Annotated

import typer

from lifeaudit.cli import (
    check,
    clean,
    fit,
    models,
    new,
    renewal,
    replicate,
    terminal,
    transcribe,
    verify,
)
from lifeaudit.errors import InputError

BAD_INPUT, INTERNAL_ERROR = 2, 4  # 3 is a step of the pipeline that failed

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("new", epilog=new.EXAMPLES)(new.new_command)
app.command("replicate", epilog=replicate.EXAMPLES)(replicate.replicate_command)
app.command("verify", epilog=verify.EXAMPLES)(verify.verify_command)
app.command("clean")(clean.clean_command)
app.command("fit", epilog=fit.EXAMPLES)(fit.fit_command)
app.command("renewal", epilog=renewal.EXAMPLES)(renewal.renewal_command)
app.command("check", epilog=check.EXAMPLES)(check.check_command)
app.command("transcribe", epilog=transcribe.EXAMPLES)(transcribe.transcribe_command)
app.command("models")(models.models_command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"lifeaudit {version('lifeaudit')}")
        raise typer.Exit


@app.callback()
def about(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Fit lifetime distributions, and audit the numbers that papers print about them."""


def main() -> None:
    sys.stdout, sys.stderr = map(terminal.forgiving, (sys.stdout, sys.stderr))
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: terminal.say(
            [f"warning: {message}"], aside=True
        )
        try:
            app(prog_name="lifeaudit")
        except (InputError, OSError) as error:
            terminal.say([f"lifeaudit: {error}"], aside=True)
            sys.exit(BAD_INPUT)
        except Exception:  # Python's own exit code, 1, would pass for a discrepancy
            traceback.print_exc()
            message = "lifeaudit: this is an error in lifeaudit itself, and not in your input."
            terminal.say([message], aside=True)
            sys.exit(INTERNAL_ERROR)
