"""From the bytes of a file to its text and its format."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from aetsolver.errors import ProblemError
from aetsolver.textfile import decode

SENSES = {stem + end: stem == "max" for stem in ("min", "max") for end in ("", "imize", "imise", "imum")}

_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_SENSE = r"(min|max)(imi[sz]e|imum)?(?=[\s:+-])"
_LP = re.compile(rf"^[ \t]*{_SENSE}", re.IGNORECASE | re.MULTILINE)
_LP_START = re.compile(rf"(?:\s|\\.*|/\*(?s:.*?)\*/)*+{_SENSE}", re.IGNORECASE)
_BLOCK = 1 << 16  # characters
_BLANKS = {0xA0: " ", 0x202F: " ", 0x2212: "-", 0xFEFF: None, 0x200B: None, 0x1A: None}


def read_text(path: Path, limit: int = -1) -> str:
    """The text of a file, packed or not, or that of its first `limit` bytes."""
    try:
        data = _unpacked(path, limit)
    except EOFError:
        raise ProblemError("the compressed file is cut off") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise ProblemError(getattr(error, "strerror", None) or f"the compressed data is damaged: {error}") from None
    except ValueError:
        raise ProblemError("this is not a file name") from None
    try:
        text = decode(data)
    except UnicodeDecodeError as error:
        raise ProblemError(f"the file is marked as {error.encoding}, but is cut off or damaged") from None
    if "\0" in text:
        raise ProblemError("this is not a text file, or it is damaged: it holds zero bytes")
    return text if text.isascii() and "\x1a" not in text else text.translate(_BLANKS)


def _unpacked(path: Path, limit: int) -> bytes:
    with open(path, "rb") as stream:
        head = stream.peek(8)
        packer = next((packer for magic, packer in _PACKERS.items() if head.startswith(magic)), None)
        return (stream if packer is None else packer.open(stream)).read(limit)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines, counted from 1. They are split off block by block, so that the text is not held twice."""
    start, count = 0, 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK)
        end = len(text) if end < 0 else end
        lines = text[start:end].split("\n")
        yield from enumerate(lines, count)
        start, count = end + 1, count + len(lines)


def has_line(text: str, word: str) -> bool:
    """Whether the word, in any case, stands alone on a line."""
    line = rf"[^\S\n]*+{word}[^\S\n]*(?:\n|\Z)"
    return bool(re.match(line, text, re.IGNORECASE) or re.search(rf"\n{line}", text, re.IGNORECASE))


def format_by_content(text: str) -> str | None:
    """The format, "mps" or "lp", that the text shows."""
    return "lp" if _LP_START.match(text) else "mps" if has_line(text, "ROWS") else "lp" if _LP.search(text) else None


def format_by_name(path: Path) -> str | None:
    """The format that the extension names, before one for compression."""
    match = re.search(r"\.(mps|lp)(\.(gz|bz2|xz))?$", path.name.lower())
    return match[1] if match else None
