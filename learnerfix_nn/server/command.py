"""`learnerfix serve`."""

import ipaddress
import logging
import socket
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import Any

from learnerfix_nn.commands.base import Command, add_checkpoint, add_device_flags, add_encoding, load_model
from learnerfix_nn.errors import InputError
from learnerfix_nn.pipelines.correct.command import add_quality
from learnerfix_nn.predictor import Loader
from learnerfix_nn.tasks.spell.command import Spell
from learnerfix_nn.text.language import WrongLanguageWarning

log = logging.getLogger(__name__)

_LANGUAGETOOL_PORT = 8081  # Where its add-ons look for a local server.


class Serve(Command):
    name = "serve"
    summary = "serve a web page for checking essays, a JSON API, and LanguageTool's API"

    def __init__(self, commands: Sequence[Command]) -> None:
        self._commands = {command.name: command for command in commands}

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: this machine only; 0.0.0.0 for a network")
        parser.add_argument("--port", type=int, default=_LANGUAGETOOL_PORT, help="default: %(default)s")
        histories = "adds Japanese: a history, a case base, or `starter`; give it again for more"
        parser.add_argument("--cases", action="append", metavar="HISTORY", help=histories)
        parser.add_argument("--no-slips", dest="slips", action="store_false", help="apply the histories alone")
        add_encoding(parser)
        for option in Spell.options:
            parser.add_argument(option.flag, **option.settings)
        add_quality(parser)
        add_checkpoint(parser, "once for each model to replace")
        add_device_flags(parser)

    def run(self, arguments: Namespace, load: Loader) -> None:
        with listen(arguments.host, arguments.port) as listener:  # First, so that a busy port is refused at once.
            log.info("Loading the models…")
            from learnerfix_nn.server.app import build_server
            from learnerfix_nn.server.models import Models

            models = Models(self._commands.values(), self._loader(arguments, load), arguments.cases is not None)
            models.warm_up()
            _announce(listener)
            with warnings.catch_warnings(action="ignore", category=WrongLanguageWarning):
                build_server(models, arguments.host, listener).run([listener])

    def _loader(self, arguments: Namespace, load: Loader) -> Callable[[str], Any]:
        """Each model gets those of the flags that its own command has."""
        from learnerfix_nn.checkpoint.pipeline import by_task

        of_task = by_task(arguments.checkpoint)

        def load_by_name(name: str) -> Any:
            command = self._commands[name]
            model, stages = command.chosen_model(arguments)
            options = {option.name: getattr(arguments, option.name, None) for option in getattr(command, "options", ())}
            if "cases" in options:
                options["encoding"] = arguments.encoding
            checkpoints = [checkpoint for task in stages or [name] for checkpoint in of_task.get(task, [])]
            flags = Namespace(**vars(arguments) | {"checkpoint": checkpoints})
            given = {option: value for option, value in options.items() if value is not None}
            return load_model(load, model, flags, stages, **given)

        return load_by_name


def listen(host: str, port: int) -> socket.socket:
    """Open the server's socket, and refuse in one line a port or host that cannot be had."""
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:  # The second is for a name that cannot be encoded.
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port}: {cause}; choose another --host or --port") from None


def _announce(listener: socket.socket) -> None:
    host, port, *_ = listener.getsockname()
    address = ipaddress.ip_address(host)
    name = socket.gethostname() if address.is_unspecified else f"[{host}]" if address.version == 6 else host
    if not address.is_loopback:
        log.warning("Anyone on the network can use this server, and it has no passwords or encryption.")
    log.info("Open http://%s:%d/ in a browser. LanguageTool's add-ons take the same, with v2 added.", name, port)
    log.info("Ctrl-C stops the server.")
