"""What `--scheduler` names, settled without touching the network."""

from __future__ import annotations

import ipaddress
import json
import os
import re

from theorems.errors import InputError, quoted
from theorems.files import read_text

_LARGEST_FILE = 16 * 2**20
_LARGEST_PORT = 65535
_ADDRESS = re.compile(
    r"(?:(?:tcp|tls|wss?|ucxx?)://)?(?P<host>\[[^]]+\]|[\w-]{1,63}(?:\.[\w-]{1,63})*\.?):(?P<port>[0-9]{1,5})",
    re.ASCII,
)
_EXAMPLE = "an address such as tcp://host:8786"


def scheduler_address(value: str) -> str:
    """The address itself, or the one in the file that `dask scheduler --scheduler-file` wrote.

    Dask would take any word for the name of a host, and wait for ever for a file that is missing.
    """
    if os.path.isfile(value):
        return _address_in(value)
    if not _is_address(value):
        raise InputError(f"--scheduler: {quoted(value)} is neither {_EXAMPLE} nor an existing scheduler file")
    return value


def _address_in(file: str) -> str:
    text = read_text(file, limit=_LARGEST_FILE)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("this is not a Dask scheduler file: it is not JSON", file) from None
    address = content.get("address") if isinstance(content, dict) else None
    if not isinstance(address, str):
        raise InputError("this is not a Dask scheduler file: it gives no 'address'", file)
    if not _is_address(address):
        raise InputError(f"the scheduler file gives {quoted(address)}, which is not {_EXAMPLE}", file)
    return address


def _is_address(text: str) -> bool:
    match = _ADDRESS.fullmatch(text)
    if match is None or not 0 < int(match["port"]) <= _LARGEST_PORT:
        return False
    host = match["host"]
    if not host.startswith("[") and not host.replace(".", "").isdigit():
        return True
    try:
        ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return False
    return True
