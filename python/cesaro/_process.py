"""Starts the program, follows it to its end, and stops it with a checkpoint if the caller is interrupted or dies."""

from __future__ import annotations

import errno
import os
import signal
import subprocess
import sys
import tempfile
import warnings
from contextlib import contextmanager, suppress
from typing import Iterator, Sequence

from ._basics import Caution, InputError, RunError
from ._messages import Messages

FRAMES_UP_TO_THE_USER = 4

# The read fails if the pipe closes before a line has come, and the system closes it however Python ends.
WATCHDOG = 'read -r line || kill -s "$1" -- "-$2"'


def run_to_end(words: Sequence[str]) -> None:
    """The program gets a pseudo-terminal, on which it tells its progress several times a second."""
    messages = Messages()
    ours, theirs = os.openpty()
    with os.fdopen(ours, "rb", buffering=0) as terminal, tempfile.TemporaryFile() as output:
        try:
            # In a session of its own, it does not get the interrupt that a terminal or a notebook sends to Python's
            # whole process group. On that signal, mpirun would end its ranks without a checkpoint.
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=theirs,
                                       start_new_session=True)
        finally:
            os.close(theirs)
        try:
            with stopped_if_python_dies(process):
                for data in read_to_end(terminal.fileno()):
                    for caution in messages.take(data):
                        messages.erase_bar()
                        warnings.warn(caution, Caution, stacklevel=FRAMES_UP_TO_THE_USER)
                status = process.wait()
        except BaseException:
            stop(process, terminal.fileno(), messages)
            raise
        messages.erase_bar()
        output.seek(0)
        print(output.read().decode(errors="replace"), end="")
    if status < 0:
        raise RunError(f"{words[0]} was ended by signal {-status}. {messages.notes}".strip())
    if status > 0:
        raise (InputError if status == 2 else RunError)(messages.notes.strip() or f"exit status {status}")
    print(messages.notes, end="", file=sys.stderr)


def stop_signal() -> signal.Signals:
    """Launchers forward SIGUSR1 to the ranks. But if the caller ignores that signal, the program inherits that."""
    return signal.SIGTERM if signal.getsignal(signal.SIGUSR1) == signal.SIG_IGN else signal.SIGUSR1


@contextmanager
def stopped_if_python_dies(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """A killed Python can do nothing itself, so a shell waits beside it, and sends the signal in its place."""
    command = ["/bin/sh", "-c", WATCHDOG, "cesaro-watchdog", stop_signal().name.removeprefix("SIG"), str(process.pid)]
    watchdog = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                                start_new_session=True)
    try:
        yield
    finally:
        watchdog.communicate(b"\n")


def read_to_end(terminal: int) -> Iterator[bytes]:
    """What the program prints, and then a line break to end its last line."""
    while True:
        try:
            data = os.read(terminal, 4096)
        except OSError as error:
            # Linux tells by EIO that the program has closed its end. A caller's signal handler may raise any other.
            if error.errno != errno.EIO:
                raise
            data = b""
        if not data:
            yield b"\n"
            return
        yield data


def send(process: subprocess.Popen[bytes], number: signal.Signals) -> None:
    """The signal goes to the process group, so that it also reaches a program that a script has started."""
    if process.returncode is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, number)


def stop(process: subprocess.Popen[bytes], terminal: int, messages: Messages) -> None:
    """Waits for the checkpoint. A second interrupt kills the program, which leaves the one before."""
    send(process, stop_signal())
    # A failure to print may be the very reason for this stop, so nothing is shown until the checkpoint is safe.
    messages.shows_progress = False
    try:
        cautions = [caution for data in read_to_end(terminal) for caution in messages.take(data)]
    except BaseException:
        send(process, signal.SIGKILL)
        raise
    finally:
        process.wait()
    messages.erase_bar()
    print(*(f"caution: {caution}\n" for caution in cautions), messages.notes, sep="", end="", file=sys.stderr)
