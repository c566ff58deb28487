"""What every command shares: messages on standard error, and how it ends."""

import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from learnerfix_nn.errors import InputError

SUGGESTIONS = 1
BAD_INPUT = 2

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return _CONTROLS.sub(lambda match: ascii(match.group())[1:-1], text)


def complain(message: object) -> None:
    """Tell the user of a problem in one line, on standard error."""
    print(f"learnerfix: {printable(' '.join(str(message).splitlines()))}", file=sys.stderr)


def show_log() -> None:
    """Send the package's log to standard error, as bare messages."""
    logger = logging.getLogger("learnerfix_nn")
    logger.handlers, logger.propagate = [logging.StreamHandler()], False
    logger.setLevel(logging.INFO)


@contextmanager
def tidy_exit() -> Iterator[None]:
    """End on bad input with one line, and on Ctrl-C or a closed pipe in silence."""
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes once more as it exits.
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)
    except InputError as error:
        complain(error)
        sys.exit(BAD_INPUT)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error)
        sys.exit(BAD_INPUT)
