"""Names of files as overrides. Hydra's grammar would refuse most real ones, and read `2024_01` as a number."""

import os
import re

_FILE_KEYS = re.compile(
    r"\+*(?:output_dir|data_root|checkpoint|cases|data\.(?:train|dev|test|hub|subset|columns\.\w+)|(?:encoder|analyzer)\.name"
    r"|task\.(?:language_model|\w+_from))"
)
_PLAIN = re.compile(r"[A-Za-z_/.][A-Za-z0-9_/.-]*")
_HYDRAS_OWN = re.compile(r"null|\?\?\?|['\"].*['\"]|.*\$\{.*|(?:choice|glob|range)\(.*\)|\[\s*['\"].*|\[\]")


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
