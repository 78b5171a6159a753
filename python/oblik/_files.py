"""Naming and replacing files."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

FilePath = str | os.PathLike[str]


def paths_of(paths: FilePath | Iterable[FilePath]) -> list[str]:
    """One path or several."""
    return [
        os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)
    ]


@contextmanager
def replacing(path: FilePath, inputs: Iterable[str] = ()) -> Iterator[Path]:
    """Gives a file to write, which takes the place of `path` only if all goes well."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        yield target
        return
    if any(Path(source).resolve() == target for source in inputs):
        raise ValueError(f"the output would replace the input {target}")
    draft = target.with_name(f".oblik-{secrets.token_hex(6)}")
    try:
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
