"""The command line: arguments, messages and exit codes, and nothing else."""

from __future__ import annotations

import gc
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

BAD_INPUT = 2
BUG = 70
# What a shell reports for a program that SIGINT or SIGPIPE has ended.
INTERRUPTED = 130
BROKEN_PIPE = 141


def main() -> NoReturn:
    # --jobs decides how many cores work. numpy's own threads would only compete with our workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and large graphs make objects that all stay: looking for garbage among them is waste.
    gc.set_threshold(100_000)
    for closed in (name for name in ("stdout", "stderr") if getattr(sys, name) is None):
        setattr(sys, closed, open(os.devnull, "w"))  # noqa: SIM115
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    except BrokenPipeError:
        code = BROKEN_PIPE
    try:
        sys.stdout.flush()
    except OSError:
        os._exit(code)  # Python would flush again on its way out, and complain.
    if threading.active_count() > 1:
        os._exit(code)  # Do not wait for a thread that is still searching, or reading a pipe.
    gc.freeze()  # Else the way out searches all of numba for garbage.
    sys.exit(code)


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit code."""
    import typer

    from storyplan.bugs import describe_bug
    from storyplan.cli import terminal
    from storyplan.cli.app import app, help_text
    from storyplan.errors import InputError

    command = typer.main.get_command(app)
    try:
        if text := help_text(command, arguments):
            typer.echo(text)
            return 0
        with terminal.attached(), command.make_context("storyplan", [*arguments]) as context:
            return command.invoke(context) or 0
    except typer.Exit as stop:
        return stop.exit_code
    except typer.TyperException as error:
        place = getattr(error, "ctx", None)
        where = place.command_path if place else "storyplan"
        message = f"{error.format_message().rstrip('.')} (see '{where} --help')"
    except InputError as error:
        message = str(error)
    except BrokenPipeError:
        raise
    except OSError as error:
        message = f"{error.filename or 'standard output'}: {error.strerror or error}"
    except MemoryError:
        message = "out of memory"
    except Exception as error:
        # Python's own exit code, 1, would read as "impossible".
        if os.environ.get("STORYPLAN_DEBUG"):
            sys.excepthook(type(error), error, error.__traceback__)
        terminal.complain(f"{describe_bug(error)}; STORYPLAN_DEBUG=1 shows more")
        return BUG
    with suppress(OSError):
        terminal.complain(message)
    return BAD_INPUT
