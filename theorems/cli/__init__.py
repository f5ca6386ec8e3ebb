"""The `gaprove` command. Each subcommand is the `command` of the module of its name, loaded on use."""

from __future__ import annotations

import gc
import io
import os
import sys
from contextlib import suppress
from importlib import import_module

import click

from theorems.errors import InputError

__all__ = ["main"]

_COMMANDS = ("prove", "simplify", "check", "discover", "scene", "export")
_BAD_INPUT = 2
# What a shell reports for a process ended by SIGINT and by SIGPIPE.
_INTERRUPTED = 130
_BROKEN_PIPE = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        # Workers are processes, so threads for linear algebra would only slow the start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.disable()  # importing makes many objects and no garbage
        try:
            command: click.Command = import_module(f"theorems.cli.{cmd_name}").command
        finally:
            gc.enable()
        return command

    def invoke(self, ctx: click.Context) -> object:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Proofs hold mathematical signs, which a legacy code page lacks.
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except InputError as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(_BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            _abandon_stdout()
            ctx.exit(_BROKEN_PIPE)
        except OSError as error:  # a full disk, or no more processes
            click.echo(f"error: {error}", err=True)
            _abandon_stdout()
            ctx.exit(_BAD_INPUT)


def _abandon_stdout() -> None:
    """Python flushes stdout once more as it exits, and would report a second failure."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="gaprove", prog_name="gaprove")
def main() -> None:
    """Reason in geometry without coordinates."""
