"""Reading the TOML files that users write: any usual encoding, keys in any letter case, exact decimals."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aetcheck.errors import InputError, folded, suggestion
from aetsolver.textfile import decode

__all__ = ["MAX_BYTES", "Table", "read_table"]

MAX_BYTES = 2**21

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?'{3,5}|"(?:[^"\\\n]|\\[^\n])*"|'[^'\n]*'|#[^\n]*|["'].*''', re.DOTALL
)
_SWALLOWED_BACKSLASH = re.compile(r"(?<!\\)(?:\\\\)*(\\n[a-z0-9][A-Za-z0-9]*|\\[bfrt][A-Za-z0-9]*)")
_COMMA_NUMBER = re.compile(r"(?<==)[ \t]*[+-]?\d+,\d+(?:[eE][+-]?\d+)?[ \t]*$", re.MULTILINE)
_NUMBER_LIST = re.compile(r"\[[\d\s,;.eE+-]*\]")
_BOOLEAN = re.compile(r"(?<==)[ \t]*(true|false)[ \t]*$", re.MULTILINE | re.IGNORECASE | re.ASCII)
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\deE])")
_AMBIGUOUS = "is ambiguous; write it with a decimal point or with no comma"
_GARBLED = re.compile(r"^[^#\n]*(?:[^\x00-\x7f]{3}|[ÂÃ][^\x00-\x7f]|\ufffd)", re.MULTILINE)
_FENCE = re.compile(r"^```(?:toml)?[ \t]*$", re.MULTILINE)
_BAD_LINE_HINTS = (
    (r"^[^\"'#]*[“”„‘’«»]|[“”„‘’«»]\s*\]?\s*$", 'it has curly quotes; use straight ones, "like this"'),
    (r'"[^"]*\\', "a backslash needs single quotes around the text, 'like \\this'"),
    (r"^\s*[\w-]+\s*:", "write 'key = value', not 'key: value'"),
    (r"^[^=\[]*$", "write 'key = value', or start a title or remark with #"),
    (r"^[^\"'#]*[^\x00-\x7f][^\"'#]*=", "a key needs Latin letters (beta, not β) or quotes"),
    (r"=\s*$", "the value is missing"),
    (r"=[^\"'#]*\d,\d", "write a decimal with a point, and a list as [a, b]"),
    (r"^[^\"'#]*=[^\"'#]*$", 'text, a formula or a fraction needs quotes, such as "1/8"'),
    (r";", "the items of a list are separated by commas"),
)


@dataclass(frozen=True)
class Table:
    """A TOML table. Keys are found in any letter case, with "-" or "_"; a getter gives None for a missing key."""

    items: Mapping[str, Any]
    where: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.where}: {message}")

    def allow(self, keys: Collection[str]) -> None:
        """Refuse every other key."""
        known = set(map(folded, keys))
        for key in self.items:
            if folded(key) not in known:
                hint = suggestion(key, keys) or f"; the keys here are {', '.join(keys)}"
                raise self.error(f"unknown key {key[:60]!r}{hint}")

    def check_version(self, newest: int) -> None:
        version = self.integer("version")
        if version is not None and version > newest:
            raise self.error(f"the file has version {version}; this aetcheck reads up to {newest}, so upgrade it")
        if version is not None and version < 1:
            raise self.error(f"there is no version {version}; write version = {newest}")

    def get(self, key: str) -> Any:
        """The value as TOML gives it, except that a decimal is text."""
        spellings = [typed for typed in self.items if folded(typed) == folded(key)]
        if len(spellings) > 1:
            raise self.error(f"'{spellings[0]}' and '{spellings[1]}' are the same key; keep one")
        return self.items[spellings[0]] if spellings else None

    def text(self, key: str) -> str | None:
        """Text, or a number as exact text."""
        value = self.get(key)
        return None if value is None else self.as_text(key, value)

    def texts(self, key: str) -> tuple[str, ...] | None:
        """A list of texts or numbers; a single one counts as a list of one."""
        value = self.get(key)
        return None if value is None else tuple(self.as_text(key, item) for item in _listed(value))

    def integer(self, key: str) -> int | None:
        text = self.text(key)
        if text is not None and not re.fullmatch(r"[+-]?[0-9]{1,18}(\.0*)?", text):
            raise self.error(f"'{key}' must be a whole number, not {text[:40]!r}")
        return None if text is None else int(text.partition(".")[0])

    def boolean(self, key: str) -> bool | None:
        value = self.get(key)
        if isinstance(value, str) and value.strip().lower() in ("true", "false"):
            return value.strip().lower() == "true"
        if value is not None and not isinstance(value, bool):
            raise self.error(f"'{key}' must be true or false")
        return value

    def table(self, key: str) -> Table:
        """The table under `key`; an empty one if there is none."""
        value = self.get(key)
        if value is not None and not isinstance(value, dict):
            raise self.error(f"'{key}' must be a table: write [{key}] on a line, and 'name = value' lines below it")
        return Table(value or {}, f"{self.where}, [{key}]")

    def tables(self, key: str) -> tuple[Table, ...]:
        """The tables of [[key]]; a single table counts as a list of one."""
        values = _listed(self.get(key)) if self.get(key) is not None else []
        if not all(isinstance(value, dict) for value in values):
            raise self.error(f"'{key}' must be a list of tables: start each with [[{key}]]")
        return tuple(Table(value, f"{self.where}, [[{key}]] {i}") for i, value in enumerate(values, start=1))

    def decimal_point(self, key: str, text: str) -> str:
        """`text`, found under `key`, with a point if it is one number with a decimal comma."""
        if not re.fullmatch(r"[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?", text):
            return text
        if _THOUSANDS.search(text):
            raise self.error(f"in '{key}', {text[:40]} {_AMBIGUOUS}")
        return text.replace(",", ".")

    def as_text(self, key: str, value: Any) -> str:
        """`value`, found under `key`, as text."""
        if isinstance(value, bool) or not isinstance(value, str | int):
            kind = {bool: "true or false", list: "a list", dict: "a table"}.get(type(value), "a date or time")
            raise self.error(f"'{key}' must be text or a number, not {kind}")
        if isinstance(value, int) and value.bit_length() > 10_000:
            raise self.error(f"the number under '{key}' is too large")
        return str(value).strip()


def read_table(path: str | os.PathLike[str], keys: Collection[str], *, version: int = 1) -> Table:
    """The file's top-level table, which may hold `keys` and a "version" of at most `version`."""
    where = os.fspath(path)
    allowed = list(dict.fromkeys(["version", *keys]))
    text = _repaired(_without_title(_read(Path(path)), allowed), where)
    try:
        table = Table(tomllib.loads(text, parse_float=lambda typed: typed.replace("_", "")), where)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, where) from None
    except (RecursionError, ValueError):
        raise InputError(f"{where}: a number is too long, or lists are nested too deeply") from None
    table.check_version(version)
    table.allow(allowed)
    return table


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _read(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"there is no file {path}{_similar_file(path)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MB")
    try:
        text = decode(data).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not valid {error.encoding}; save it as UTF-8") from None
    if "\0" in text or text.startswith("{\\rtf"):
        raise InputError(f"{path} is not a plain text file; save it as UTF-8 text")
    if _is_in_code_page(data) and (garbled := _GARBLED.search(text)):
        line = text.count("\n", 0, garbled.start()) + 1
        raise InputError(f"{path}, line {line}: the text is in neither UTF-8 nor Windows-1252; save it as UTF-8")
    return _FENCE.sub("", text)


def _is_in_code_page(data: bytes) -> bool:
    return b"\0" not in data and data.decode("utf-8", errors="ignore").encode() != data


def _similar_file(path: Path) -> str:
    try:
        names = [name for name in os.listdir(path.parent) if ".toml" in name.lower()]
    except OSError:
        return ""
    return suggestion(path.name, names, cutoff=0.8)


def _without_title(text: str, keys: Collection[str]) -> str:
    """The text with a first line of plain words blanked. A line that may be a mistyped setting stays."""
    match = re.match(r"\s*([^\W\d][^\n=\[\]\"']*)\n", text)
    if not match or "=" not in text or suggestion(re.split(r"[\s:]", match[1])[0], keys, cutoff=0.75):
        return text
    return text[: match.start(1)] + text[match.end(1) :]


def _line_error(text: str, line: int, where: str, message: str) -> InputError:
    shown = "".join(c if c.isprintable() else " " for c in text.split("\n")[line - 1].strip()[:100])
    return InputError(f"{where}, line {line}: {message}\n  {shown}")


def _repaired(text: str, where: str) -> str:
    """The text with habits that have one meaning turned into TOML: decimal commas, TRUE, no-break spaces."""
    characters = list(text)

    def refuse(position: int, message: str) -> InputError:
        return _line_error(text, text.count("\n", 0, position) + 1, where, message)

    def masked(match: re.Match[str]) -> str:
        if match[0].startswith('"') and (slash := _SWALLOWED_BACKSLASH.search(match[0])):
            raise refuse(match.start() + slash.start(1), f"{slash[1][:20]} needs single quotes around the text")
        return (" " if match[0].startswith("#") else '"') * len(match[0])

    code = _STRING_OR_COMMENT.sub(masked, text)
    for match in re.finditer("[\u00a0\u202f\u2009\u200b]", code):
        characters[match.start()] = " "
    for match in _BOOLEAN.finditer(code):
        characters[match.start(1) : match.end(1)] = match[1].lower()
    for match in (*_COMMA_NUMBER.finditer(code), *_NUMBER_LIST.finditer(code)):
        if match[0].startswith("[") and ";" not in match[0]:
            if re.search(r"(?<![\d.])0,\d+,\s|\s0,\d+\s*\]|\[\s*0,\d{2,}\s*\]", match[0]):
                raise refuse(match.start(), "this list may hold decimal commas; write [0.25, 0.5] or [0, 25]")
            continue
        if thousands := _THOUSANDS.search(match[0]):
            raise refuse(match.start(), f"{thousands[0]} {_AMBIGUOUS}")
        for mark in re.finditer(r"(?<=\d),(?=\d)|;", match[0]):
            characters[match.start() + mark.start()] = "." if mark[0] == "," else ","
    return "".join(characters)


def _syntax_error(message: str, text: str, where: str) -> InputError:
    reason, _, place = message.rpartition(" (at ")
    numbered = re.match(r"line (\d+)", place)
    line = int(numbered[1]) if numbered else text.rstrip().count("\n") + 1
    typed = text.split("\n")[line - 1][:1000]
    if "overwrite" in reason or "twice" in reason:
        return _line_error(text, line, where, "this key or table is given twice")
    hints = [hint for pattern, hint in _BAD_LINE_HINTS if re.search(pattern, typed)]
    if re.search(r"Unclosed|Unterminated|Illegal character '\\n'", reason) and not re.search("[“”„‘’;]", typed):
        hints = ["a quote, a bracket or a comma is missing here or just before"]
    return _line_error(text, line, where, hints[0] if hints else f"this is not valid TOML ({reason})")
