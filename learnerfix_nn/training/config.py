"""Settings from `configs/` and `key=value` overrides, where a mistake gets one helpful line."""

import os
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import hydra
from hydra.core.global_hydra import GlobalHydra
from hydra.errors import HydraException, MissingConfigException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from learnerfix_nn.errors import InputError, first_line, unknown
from learnerfix_nn.storage import bundled

Config = dict[str, Any]

# A run may move, and may be resumed on another machine.
FREE_ON_RESUME = (
    *("resume", "output_dir", "data_root", "device"),
    *("trainer.workers", "trainer.trackers", "trainer.gradient_checkpointing"),
)
# What is read although the default settings lack it.
_OPTIONAL_KEYS = ("encoder.revision", "encoder.width", "encoder.vocabulary_size")
_OPEN_SECTIONS = ("hydra.", "hydra/", "task.styles.", "task.formula.")
_QUOTING = """Quote a value that has spaces, brackets or commas, as in "key='a value'\""""

_FILE_KEYS = re.compile(
    r"\+*(?:output_dir|data_root|checkpoint|cases|data\.(?:train|dev|test|hub|subset|columns\.\w+)|(?:encoder|analyzer)\.name"
    r"|task\.(?:language_model|\w+_from))"
)
_PLAIN = re.compile(r"[A-Za-z_/.][A-Za-z0-9_/.-]*")
_HYDRAS_OWN = re.compile(r"null|\?\?\?|['\"].*['\"]|.*\$\{.*|(?:choice|glob|range)\(.*\)|\[\s*['\"].*|\[\]")


def compose(config_name: str, overrides: Sequence[str]) -> Config:
    """Put a program's settings together, and refuse a mistake in one line."""
    overrides = expand(overrides)
    for override in overrides:
        if "=" not in override and not override.startswith("~"):
            raise InputError(f"cannot read '{override}': settings are written key=value")
    with _our_configs():
        groups = [override for override in overrides if _options(override.partition("=")[0])]
        try:
            defaults = hydra.compose(config_name, groups)
        except MissingConfigException as error:
            group, _, name = (error.missing_cfg_file or "").partition("/")
            raise unknown(group, name, _options(group)) from None
        except HydraException as error:
            raise InputError(first_line(error)) from None
        known = leaves(OmegaConf.to_container(defaults))
        for override in overrides:
            key = override.partition("=")[0]
            if override not in groups and key not in known and not re.match(r"[+~]|hydra[./]", key):
                raise unknown("setting", key, [*known, "experiment"])
        try:
            config = resolve(hydra.compose(config_name, list(overrides)))
        except HydraException as error:
            raise InputError(f"cannot read the settings: {first_line(error)}. {_QUOTING}") from None
    check_types(config, OmegaConf.to_container(defaults))
    refuse_unread(config_name, config, overrides)
    return config


def refuse_unread(config_name: str, config: Config, overrides: Sequence[str]) -> None:
    """Refuse a `+key=value` that no code reads and that no other setting refers to."""
    added = [override.partition("=")[0].lstrip("+") for override in overrides if override.startswith("+")]
    if not added:
        return
    known = leaves(compose(config_name, [f"task={config['task']['name']}"] if "task" in config else []))
    trainer = [key.removeprefix("trainer") for key in known if key.startswith("trainer.")]
    stages = {key.rpartition(".")[0] for key in known if "_trainer." in key}
    read = [*known, *_OPTIONAL_KEYS, *(stage + key for stage in stages for key in trainer)]
    for key in added:
        is_read = any(f"{name}.".startswith(f"{key}.") for name in read) or key.startswith(_OPEN_SECTIONS)
        if not (is_read or _options(key) or any(f"${{{key}" in override for override in overrides)):
            raise unknown("setting", key, known)


@contextmanager
def _our_configs() -> Iterator[None]:
    """Hydra allows one set of configs at a time, and a program that it launched, ours or a user's, has its own."""
    outer = GlobalHydra.instance().hydra
    GlobalHydra.instance().clear()
    try:
        with hydra.initialize_config_dir(str(bundled("configs")), version_base="1.3"):
            yield
    finally:
        GlobalHydra.instance().hydra = outer


def check_types(config: Config, defaults: Any) -> None:
    """Refuse a setting whose type is not that of its default."""
    known = leaves(defaults)
    for key, value in leaves(config).items():
        _check_type(key, value, known.get(key))


def expand(arguments: Sequence[str]) -> list[str]:
    """Rewrite what users type as Hydra's overrides.

    `encoder=` and `analyzer=` take a hub name or a folder as well as the name of a config file.
    """
    expanded, is_sweep = [], bool({"--multirun", "-m"} & set(arguments))
    for argument in arguments:
        group, _, value = argument.partition("=")
        if re.match(r"\+\w+\.", argument):  # Hydra refuses to add a key that a later release has come to define.
            argument = f"+{argument}"
        is_name = group in ("encoder", "analyzer") and "," not in value and value not in _options(group)
        expanded.append(quote_file_name(f"{group}.name={value}" if is_name else argument, is_sweep))
    return expanded


def _options(group: str) -> list[str]:
    return [path.stem for path in (bundled("configs") / group).glob("*.yaml")] if group.isidentifier() else []


def leaves(node: Any, prefix: str = "") -> dict[str, Any]:
    """Give each setting by its dotted name."""
    found: dict[str, Any] = {}
    for key, value in node.items():
        found |= leaves(value, f"{prefix}{key}.") if isinstance(value, dict) else {f"{prefix}{key}": value}
    return found


def command_line(overrides: Sequence[str], program: str = "python train.py") -> str:
    """The command that would train the same model anywhere."""
    return shlex.join([*program.split(), *(o for o in overrides if o.partition("=")[0] not in FREE_ON_RESUME)])


def _check_type(key: str, value: Any, default: Any) -> None:
    """A setting keeps the type of its default."""
    kinds = {bool: ("true or false", (bool,)), int: ("a whole number", (int,)), float: ("a number", (int, float))}
    if type(default) in kinds and not (value is None and key.startswith("encoder.")):
        wanted, types = kinds[type(default)]
        if type(value) not in types:
            raise InputError(f"{key} must be {wanted}, not '{value}'")


def resolve(config: DictConfig) -> Config:
    """Turn Hydra's settings into plain data, with their interpolations filled in."""
    try:
        resolved: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    except OmegaConfBaseException as error:
        raise InputError(f"{error.full_key}: {first_line(error)}") from None
    return resolved


def quote_file_name(override: str, is_sweep: bool) -> str:
    """Commas part a `[list]`, and in a sweep its values, unless a file has just that name."""
    key, equals, value = override.partition("=")
    if not equals or not value or not _FILE_KEYS.fullmatch(key) or _HYDRAS_OWN.fullmatch(value):
        return override
    if os.path.exists(os.path.expanduser(value)):  # noqa: PTH110, PTH111 (Path raises on odd names)
        return f"{key}={_quoted(value)}"
    if value.startswith("[") and value.endswith("]") and key.startswith("data."):
        lists = value[1:-1].split("],[")
        return f"{key}=" + ",".join(
            f"[{','.join(_quoted(name.strip()) for name in names.split(','))}]" for names in lists
        )
    return f"{key}={','.join(map(_quoted, value.split(',') if is_sweep else [value]))}"


def _quoted(name: str) -> str:
    if _PLAIN.fullmatch(name) and not re.fullmatch(r"true|false|inf|nan|\.[\d_]+(e.*)?", name, re.IGNORECASE):
        return name
    # Only the backslashes before a quotation mark are escapes.
    escaped = re.sub(r"(\\*)('|\Z)", lambda m: 2 * m[1] + (r"\'" if m[2] else ""), os.path.expanduser(name))  # noqa: PTH111
    return f"'{escaped}'"
