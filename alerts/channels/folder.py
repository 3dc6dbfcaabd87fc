"""Letters and alerts as files. This channel needs no set-up, so a notice always lands somewhere."""

import asyncio
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from alerts.basics.disk import sync_folder, write_synced
from alerts.basics.messages import LIFE, AnyNotice, Message, Notice
from alerts.letters import Authority, letter_id, letter_pdf, letter_text
from alerts.policy.release import INWARD_CHANNEL

INTERNAL_FOLDER = "internal"


class FolderChannel:
    name = INWARD_CHANNEL

    def __init__(self, directory: Path, joint: Sequence[Notice] = ()) -> None:
        self._directory = directory
        self._joint = joint

    def with_joint_letter(self, notices: Sequence[Notice]) -> "FolderChannel":
        """It also writes the one letter that covers all of them."""
        return FolderChannel(self._directory, notices)

    def accepts(self, message: Message) -> bool:
        return True

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        await asyncio.to_thread(self._file, message)

    def _file(self, message: Message) -> None:
        folder = self._directory if isinstance(message, AnyNotice) else self._directory / INTERNAL_FOLDER
        _make_folder(folder)
        if isinstance(message, AnyNotice):
            _write_letters(folder, message)
            if self._joint:
                _write_letters(folder, self._joint)
            sync_folder(folder)
        # Last, so that whoever sees it finds the letters. Unlike the payload, it is the same on every try.
        as_issued = message.model_dump_json(indent=2, exclude={*LIFE, "acknowledgement"})
        _write(folder / f"{message.id}.json", f"{as_issued}\n".encode())
        sync_folder(folder)


def _write_letters(folder: Path, notices: AnyNotice | Sequence[Notice]) -> None:
    for authority in Authority:
        name = f"{letter_id(notices)}-{authority}"
        _write(folder / f"{name}.pdf", letter_pdf(notices, authority))
        _write(folder / f"{name}.txt", letter_text(notices, authority).encode())


def _write(path: Path, content: bytes) -> None:
    if path.exists() and path.read_bytes() == content:
        return
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        write_synced(draft, content, "xb")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)
