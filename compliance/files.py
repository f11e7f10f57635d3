"""Reading TOML as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli

from compliance.errors import InputError, Problem
from compliance.limits import LIMITS
from compliance.text import Verbatim, say

MOST_SLIPS = 20
_SPACES = str.maketrans("\u00a0\u202f\u2007\u2009", "    ", "\u200b\ufeff")
_SLIPS = {
    r"[=\[{,]\s*[“”„‘’«»″]|^[^\"]*\"[^\"]*[“”]": 'replace the curly quotes with straight ones (")',
    r"=\s*\[?\s*-?[\d.,]+ *[A-Za-z%‰°]": 'put the number and its unit in quotes, as in "40 cm"',
    r"=\s*-?\d+,\d": "a number outside quotes takes a decimal point",
    r"=\s*[−–]": "type the minus sign as a plain hyphen (-)",
    r"=\s*(True|False|TRUE|FALSE|yes|no)\b": "write true or false, in small letters",
    r"=\s*(?!true|false)[^\W\d]": "put the text in quotes",
    r'"[^"]*\\[^"\\]': "write a path with / in place of \\",
    r";\s*($|[#}]|\w+\s*=)": "separate keys with commas inside { }, and with nothing at the end of a line",
    r"^(//|;|--)": "begin a comment with #",
    r"^[\w.]+\s*:": "join the key and its value with =",
    r"^\[*[\w.]*[^\W\x00-\x7f]": 'put a name with letters such as č in quotes, as in "težina"',
}


def decode(data: bytes) -> tuple[str, str | None]:
    """The text of a file, and the code page if one had to be guessed."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16"), None
    if b"\0" in data[:200]:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"), None
    try:
        return data.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        mended = data.decode("utf-8", "replace")
        if len(re.findall("[\u00c0-\u017f\u0400-\u045f]", mended)) > mended.count("\ufffd"):
            raise
        # č, ć, đ, š and ž stand among ASCII letters. Cyrillic ones stand apart, and most are no letters of the other.
        latin = len(re.findall(rb"(?<=[A-Za-z])[\x8a-\xff]|[\x8a-\xff](?=[A-Za-z])", data))
        apart = b"".join(re.findall(rb"(?<![A-Za-z])[\xc0-\xff](?![A-Za-z])", data))
        page = (
            "windows-1251"
            if len(apart.translate(None, b"\xc6\xe6\xc8\xe8\xd0\xf0\xd7\xd8")) > latin
            else "windows-1250"
        )
        if page == "windows-1250" and re.search(rb"m[\xb2\xb3]|\xd8 ?\d", data):
            page = "windows-1252"  # only this one has ², ³ and Ø
        return data.decode(page), page


def read_bytes(path: Path, limit: int = LIMITS.file_bytes) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe or a device does not tell its size.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read(size + 1 if size else limit + 1)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise InputError(Problem(str(path), "", f"cannot be read ({reason}); check the path")) from None
    if max(size, len(data)) > limit:
        raise InputError(
            Problem(str(path), "", f"is above the limit of {limit // 10**6} MB; check the path, or split it")
        )
    return data


def as_text(path: Path | str, data: bytes) -> tuple[str, list[str]]:
    """The text, and warnings about how it was read."""
    try:
        text, page = decode(data)
    except UnicodeDecodeError as error:
        if error.encoding == "utf-8":
            line = error.object.count(b"\n", 0, error.start) + 1
            message = "has a letter in another encoding than the rest; type it again, and save the file as UTF-8"
            raise InputError(Problem(str(path), f"line {line}", message)) from None
        raise InputError(Problem(str(path), "", "is not a text file; save it as UTF-8 text")) from None
    if not page:
        return text, []
    names = {"file": Verbatim(Path(path).name), "page": Verbatim(page)}
    return text, [
        say("{file} is not UTF-8 and was read as {page}. If its letters look wrong, save it as UTF-8.", **names)
    ]


def read_toml(path: Path, data: bytes | None = None) -> tuple[dict[str, Any], list[str]]:
    """The content of a TOML file, or of `data` under its name, and warnings about how it was read."""
    text, warnings = as_text(path, read_bytes(path) if data is None else data)
    text = re.sub(r"\r+\n?", "\n", text).translate(_SPACES)
    try:
        return tomli.loads(text), warnings
    except tomli.TOMLDecodeError as error:
        raise InputError(*_slips(str(path), text.split("\n"), error)) from None
    except (RecursionError, ValueError):
        raise InputError(Problem(str(path), "", "is nested too deeply, or has an endless number; check it")) from None


def _slips(file: str, lines: list[str], error: tomli.TOMLDecodeError) -> Iterator[Problem]:
    """The parser stops at the first. With that line blanked it finds the next, which counts if its cause is plain."""
    for turn in range(MOST_SLIPS if sum(map(len, lines)) < 10**6 else 1):
        line = lines[error.lineno - 1].strip()[:200]
        remedy = next((remedy for pattern, remedy in _SLIPS.items() if re.search(pattern, line)), None)
        if turn and not remedy:
            return
        if re.search("overwrite|twice|Duplicate", error.msg):
            remedy = "give each key and each [table] once"
        remedy = remedy or "check the quotes, commas and brackets on this line and the one before"
        yield Problem(file, f"line {error.lineno}", f"{error.msg}, in `{line[:120]}`; {remedy}")
        lines[error.lineno - 1] = ""
        try:
            tomli.loads("\n".join(lines))
            return
        except tomli.TOMLDecodeError as later:
            error = later
        except (RecursionError, ValueError):
            return


def refuse_read_only(path: Path) -> None:
    """Renaming a draft over a file asks only the folder, and root may write anything, so the file's mode is read."""
    with suppress(OSError):
        if path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
            message = "is read-only, and is not written over; choose another name, or make it writable"
            raise InputError(Problem(str(path), "", message))


def _copy_permissions(old: Path, new: Path) -> None:
    """As far as this user and this file system allow."""
    if sys.platform != "win32":
        was = old.stat()
        for owner, group in ((-1, was.st_gid), (was.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    with suppress(OSError):
        shutil.copystat(old, new)  # unlike chmod, it brings the access lists
        os.utime(new)


def write_whole(path: Path, content: bytes | Iterable[bytes], private: bool = False) -> None:
    """A file that is replaced keeps its permissions, unless it is to be `private`."""
    refuse_read_only(path)
    parts = [content] if isinstance(content, bytes) else content
    try:
        if path.exists() and not (path.is_file() or path.is_dir()):
            # A device or a pipe must be written to, not replaced.
            with path.open("wb") as stream:
                stream.writelines(parts)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
        try:
            replacing = target.is_file()
            draft.touch(0o600 if private or replacing else 0o666)
            with draft.open("wb") as file:
                file.writelines(parts)
            if replacing and not private:
                _copy_permissions(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        remedy = "check that its folder exists and that no other program has the file open"
        raise InputError(Problem(str(path), "", f"cannot be written ({error.strerror}); {remedy}")) from None
