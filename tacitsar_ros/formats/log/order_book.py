"""The crew's orders that a log may not hold yet, in a small file beside it.

The file has a fixed size and is written in place, so that it can still be written on a full disk.
"""

import json
import os
import zlib
from pathlib import Path
from typing import NamedTuple

from tacitsar_ros.formats.log import fields as f
from tacitsar_ros.mission.inputs import COMMANDS
from tacitsar_ros.settings.errors import InvalidInput

_SIZE, _MOST = 512, 32


class OrderBook(NamedTuple):
    logged: str = ""  # the last order of this run that is safely in the log
    waiting: tuple[str, ...] = ()  # those given since
    log_failed: bool = False


def write_order_book(path: Path, book: OrderBook) -> None:
    """Raises `OSError`."""
    values = json.dumps(book._replace(waiting=book.waiting[-_MOST:])._asdict()).encode()
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(os.open(path, os.O_WRONLY | os.O_CREAT, 0o644), "wb") as file:
        file.write((b"%08x %s" % (zlib.crc32(values), values)).ljust(_SIZE - 1) + b"\n")
        file.flush()
        os.fsync(file.fileno())


def read_order_book(path: Path) -> OrderBook:
    """Raises `OSError`, or `InvalidInput` if it is damaged."""
    with path.open("rb") as file:
        check, _, values = file.read(_SIZE).strip().partition(b" ")
    if check != b"%08x" % zlib.crc32(values) or not values:
        raise InvalidInput("its check sum is wrong.")
    plain = f.mapping(json.loads(values))
    return OrderBook(
        f.field(plain, "logged", f.one_of(("", *COMMANDS))),
        f.field(plain, "waiting", f.several(f.one_of(COMMANDS))),
        f.field(plain, "log_failed", f.flag),
    )
