"""File output: atomic, and never over an input or another output."""

import os
import secrets
import stat
import sys
from collections.abc import Hashable, Iterable
from pathlib import Path

from aetcheck.errors import InputError

Name = str | os.PathLike[str]


def require_writable(path: Name) -> None:
    """Refuse an output path before any long work is spent on it."""
    target = Path(path)
    try:
        target.stat()
    except (FileNotFoundError, NotADirectoryError):
        pass
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {target}: {getattr(error, 'strerror', None) or error}") from None
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: permission denied")


def require_distinct(outputs: Iterable[Name], inputs: Iterable[Name]) -> None:
    """Refuse an output that is the same file as an input or as another output, under whatever name or link.

    An input that names no file, such as a formula, is passed over. Pipes and devices may be shared.
    """
    taken = {
        _identity(path): f"it is the input {path}"
        for given in inputs
        for path in (given, os.path.expanduser(os.fspath(given).strip()))
        if os.path.isfile(path)
    }
    for path in outputs:
        identity = _identity(path)
        if identity is not None and identity in taken:
            raise InputError(f"cannot write {path}: this command already reads or writes that file; {taken[identity]}")
        taken[identity] = f"it is the output {path}"


def require_not_printed_to(path: Name) -> None:
    """Refuse the file to which standard output is redirected, unless it is named as a device such as /dev/stdout."""
    try:
        printed = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError, AttributeError):
        return
    if _identity(path) == (printed.st_dev, printed.st_ino) and not os.fspath(path).startswith("/dev/"):
        raise InputError(f"cannot write {path}: standard output goes to the same file; choose another name")


def _identity(path: Name) -> Hashable:
    """What all the names of one file have in common, whether or not it exists. None for a pipe or a device."""
    real = os.path.realpath(path)
    for name in (path, real):
        try:
            found = os.stat(name)
        except OSError:
            continue
        if not stat.S_ISREG(found.st_mode):
            return None
        if found.st_ino:  # Some network file systems have no such numbers.
            return found.st_dev, found.st_ino
    return real.casefold() if sys.platform in ("win32", "darwin") else real


def write_atomic(path: Name, content: str | bytes) -> None:
    """Write `content` (text as UTF-8) so that `path` holds either its old content or all of the new."""
    target = Path(os.path.realpath(path))
    data = content.encode() if isinstance(content, str) else content
    scratch = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        if Path(path).exists() and not Path(path).is_file() and not Path(path).is_dir():
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced
            return
        try:
            with open(scratch, "xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
