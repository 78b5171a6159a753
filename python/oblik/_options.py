"""Keyword arguments as the command's flags."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def flags_of(options: Mapping[str, Any]) -> list[str]:
    """`True` is a bare flag, `False` and `None` are none, and a list repeats its flag."""
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        for item in value if isinstance(value, list | tuple) else [value]:
            if item is True:
                flags.append(flag)
            elif isinstance(item, os.PathLike):
                flags.append(f"{flag}={os.fsdecode(item)}")
            elif isinstance(item, str | int | float) and item is not False:
                flags.append(f"{flag}={item}")
            elif item is not None and item is not False:
                raise TypeError(f"'{name}' cannot be a {type(item).__name__}")
    return flags


def with_model_read(options: Mapping[str, Any]) -> dict[str, Any]:
    """A model is kept as its bytes, so that it goes wherever its analyser is sent."""
    model = options.get("model")
    if model is None or isinstance(model, bytes):
        return dict(options)
    return {**options, "model": Path(model).read_bytes()}
