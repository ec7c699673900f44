"""The one place where text is read from a file, and where output replaces one."""

import codecs
import os
import re
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tacitsar_ros.settings.errors import InvalidInput, TacitsarError

MAX_TEXT_BYTES = 256 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")


@contextmanager
def inside(path: Path | str) -> Iterator[None]:
    """Name the file in each error that arises while it is read."""
    try:
        yield
    except TacitsarError as error:
        raise type(error)(f"{path}: {error}") from None
    except OSError as error:
        raise InvalidInput(f"{path}: {error.strerror or error}.") from None


def existing(name: Path | str, folder: Path | None = None) -> Path:
    """Find a file, relative to `folder`, also if its name was typed on Windows."""
    path = (folder or Path()) / os.path.expanduser(name)
    if "\0" in str(path) or len(str(path)) > 2000:
        raise InvalidInput(f"{str(name)[:60]!r} is not a file's name.")
    if not os.path.exists(path):
        path = (folder or Path()) / os.path.expanduser(str(name).replace("\\", "/"))
    if not os.path.exists(path) and os.path.isdir(path.parent):
        alike = [
            other for other in path.parent.iterdir() if other.name.lower() == path.name.lower()
        ]
        path = alike[0] if len(alike) == 1 else path
    if not os.path.isfile(path):
        reason = "is not a regular file" if os.path.exists(path) else "does not exist"
        raise InvalidInput(f"{path} {reason}; check the path.")
    return path


def is_file_name(text: str) -> bool:
    """Tell a file from a place that is written out."""
    return bool(re.search(r"\.[a-zA-Z][a-zA-Z0-9]{1,7}\s*$", text)) or os.path.isfile(text)


def _encoding_of(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    declared = _DECLARED.match(head)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def read_text(path: Path, warnings: list[str]) -> str:
    """Read text in any common encoding, with plain spaces and line ends."""
    if (size := path.stat().st_size) > MAX_TEXT_BYTES:
        raise InvalidInput(
            f"the file has {size >> 20} MiB, and the limit is {MAX_TEXT_BYTES >> 20}; trim it."
        )
    data = path.read_bytes()
    encoding = _encoding_of(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError):
        if encoding:
            raise InvalidInput(f"this is not valid {encoding} text; save it as UTF-8.") from None
        text = data.decode("cp1252", errors="replace")
        warnings.append(
            f"{path} is not UTF-8 and was read as Windows-1252; "
            "if a name looks wrong, save it as UTF-8."
        )
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise InvalidInput("this is a binary file, where text was expected.")
    if "\r" in text:
        text = re.sub(r"\r+\n?", "\n", text) if "\r\r\n" in text else text.replace("\r\n", "\n")
        text = text.replace("\r", "\n")
    if not text.isascii():
        text = re.sub("[\ufeff\u200b]", "", re.sub("[\xa0\u2007\u2009\u202f]", " ", text))
        text = unicodedata.normalize("NFC", text)
    return text


@contextmanager
def replacing(path: Path | str) -> Iterator[Path]:
    """Lend a temporary path that takes the file's place, whole, only if the block succeeds."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}{target.suffix}")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InvalidInput(f"{path} is not a regular file; name one to write to.")
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode & 0o777)
        draft.replace(target)
    except OSError as error:
        raise InvalidInput(f"Cannot write {path}: {error.strerror or error}.") from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


def write_text(path: Path | str, text: str) -> None:
    """Replace a file with UTF-8 text, atomically."""
    with replacing(path) as draft:
        draft.write_bytes(text.encode())


@contextmanager
def as_plain_grid(path: Path) -> Iterator[Path]:
    """GDAL reads no ASCII grid that has a byte-order mark or is UTF-16, so lend it a plain copy."""
    with path.open("rb") as file:
        head = file.read(200)
    if not (_encoding_of(head) and b"ncols" in head.replace(b"\0", b"").lower()):
        yield path
        return
    with TemporaryDirectory() as folder:
        for source in filter(Path.is_file, (path, path.with_suffix(".prj"))):
            Path(folder, source.name).write_bytes(read_text(source, []).encode())
        yield Path(folder, path.name)
