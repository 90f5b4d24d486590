"""The files that a LaTeX paper may read: ordinary ones, in its own folder or below it."""

import os
from pathlib import Path

from lifeaudit.errors import InputError

MAX_BYTES = 3_000_000  # of all its files together; a long thesis has a third of that
MAX_FILES = 500


class Folder:
    """The folder of a paper. It remembers what it was asked for, so that a change is noticed."""

    def __init__(self, paper: Path, content: bytes) -> None:
        self.root = Path(os.path.realpath(paper.parent))
        self._contents: dict[str, bytes | None] = {}
        self._size = 0
        self._count(content)

    def read(self, name: str) -> bytes | None:
        """Give the content of a file, or None if the paper's folder has no such ordinary file."""
        if name not in self._contents:
            if len(self._contents) >= 2 * MAX_FILES:  # each is sought with .tex and without
                raise InputError(f"inputs more than the limit of {MAX_FILES} files")
            content = self._contents[name] = self._load(name)
            self._count(content or b"")
        return self._contents[name]

    def is_outside(self, name: str) -> bool:
        """Tell whether a name leads out of the folder, by itself or through a link."""
        # Even a name that comes back into the folder would not do so in a copy of the folder.
        leaves = os.path.isabs(name) or Path(os.path.normpath(name)).parts[:1] == ("..",)
        return leaves or not Path(os.path.realpath(self.root / name)).is_relative_to(self.root)

    def names_read(self) -> list[str]:
        """List the files that were read, named from the folder."""
        names = [name for name, content in self._contents.items() if content is not None]
        return list(dict.fromkeys(Path(os.path.normpath(name)).as_posix() for name in names))

    def has_changed(self) -> bool:
        """Tell whether any file that was asked for has changed, gone or appeared since."""
        return any(self._load(name) != content for name, content in self._contents.items())

    def _load(self, name: str) -> bytes | None:
        try:
            # A pipe or a device is no ordinary file, and reading it might never end.
            if self.is_outside(name) or not (self.root / name).is_file():
                return None
            with open(self.root / name, "rb") as file:
                return file.read(MAX_BYTES + 1)
        except (OSError, ValueError):
            return None

    def _count(self, content: bytes) -> None:
        self._size += len(content)
        if self._size > MAX_BYTES:
            raise InputError(f"has more than the limit of {MAX_BYTES:,} bytes of LaTeX")
