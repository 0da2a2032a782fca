"""Models on disk: a skops file that holds only text, numbers and arrays of numbers.

Left to itself skops would build any scikit-learn object, and unpack and allocate whatever a file claims.
So the file's table of contents is checked against a fixed list, and its sizes against limits, first.
"""

import io
import json
import math
import os
import zipfile
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from ..docstrings import documented
from ..errors import ReadError, SettingError, WriteError
from ..messages import Message, encoded, listed, loads
from ..profile import Profile
from ..system.guard import protect_inputs
from ..system.writing import atomic_write
from .feature_names import feature_names
from .model import Model
from .predictor import MACHINES, Predictor, Preparation
from .validation import Validation

FORMAT = "hrvtoolbox-model"
FORMAT_VERSION = 1
#: Every type that a file may hold, with the only skops loaders that may build it.
TRUSTED_TYPES = {
    "builtins.dict": ("DictNode",),
    "builtins.list": ("ListNode",),
    "builtins.str": ("JsonNode", "TypeNode"),
    "numpy.ndarray": ("NdArrayNode",),
}
MAX_BYTES = 200_000_000
MAX_TEXT_BYTES = 20_000_000
_MAX_ENTRIES = 64
#: The parts of a profile that the features and outputs depend on.
_USED_SECTIONS = ("detection", "cleaning", "rhythm", "breathing", "dfa", "ddfa", "training")


def save_model(model: Model, path: str | os.PathLike[str]) -> None:
    import skops.io

    content: dict[str, object] = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "features": json.dumps(model.features),
        "profile": json.dumps(model.profile.settings()),
        "validation": model.validation.model_dump_json(),
        # The remarks again, as messages. Version 1.0.0 neither writes nor reads them, and shows those above.
        "remarks": json.dumps(encoded(model.validation.model_dump(include={"notes", "left_out"}))),
    }
    for part in ("preparation", "machine"):
        holder = getattr(model._predictor, part)
        content |= {f"{part}.{member.name}": getattr(holder, member.name) for member in fields(holder)}
    data = skops.io.dumps(content, compression=zipfile.ZIP_DEFLATED)
    if _too_large(zipfile.ZipFile(io.BytesIO(data))):
        raise WriteError(
            path, Message("The model is too large to save. Train it with fewer trees or samples.")
        )
    with atomic_write(path) as draft:
        draft.write_bytes(data)


@documented
def load_model(path: str | os.PathLike[str]) -> Model:
    """Open a saved classifier. Nothing in the file can run, and a bad one raises `ReadError`.

    Parameters:
        path: The file that `Model.save` wrote.

    Returns:
        The model, for `predict`.

    Example:
        >>> few = {"training.features": "conventional", "training.window_step": 500}
        >>> hrvtoolbox.train("demo/demo-01.txt", "demo/sections.csv", model="knn", settings=few).save("sleep.skops")
        >>> hrvtoolbox.load_model("sleep.skops").validation.model
        'knn'
    """
    protect_inputs([path])
    data = _read(path)
    try:
        _check_contents(path, zipfile.ZipFile(io.BytesIO(data)))
        import skops.io

        return _model(path, skops.io.loads(data, trusted=list(TRUSTED_TYPES)))
    except ReadError:
        raise
    except Exception as error:  # Damage shows in zipfile, zlib, json, numpy or skops, each in its way.
        cause = Message(
            "This model file is damaged, or is not a model. Use another copy, or train the model again."
        )
        raise ReadError(path, cause) from error


def _read(path: str | os.PathLike[str]) -> bytes:
    try:
        if not Path(path).is_file():
            raise ReadError(path, Message("There is no such model file."))
        if Path(path).stat().st_size > MAX_BYTES:
            raise ReadError(path, Message("This file is too large to be a model."))
        return Path(path).read_bytes()
    except OSError as error:
        raise ReadError(
            path, Message("The file cannot be opened ({reason}).", reason=error.strerror)
        ) from None


def _too_large(archive: zipfile.ZipFile) -> bool:
    unpacked = sum(member.file_size for member in archive.infolist())
    return unpacked > MAX_BYTES or archive.getinfo("schema.json").file_size > MAX_TEXT_BYTES


def _check_contents(path: str | os.PathLike[str], archive: zipfile.ZipFile) -> None:
    if _too_large(archive):
        raise ReadError(path, Message("This file is too large to be a model."))
    schema = json.loads(_member(archive, "schema.json"))
    nodes = _nodes(schema)
    if schema["__loader__"] == "DictNode":
        version = schema["content"].get("format_version", {}).get("content", "0")
        if int(version) > FORMAT_VERSION:
            raise ReadError(
                path, Message("This model comes from a newer HRV Toolbox. Update the program to use it.")
            )
    kinds = [(f"{node['__module__']}.{node['__class__']}", node["__loader__"]) for node in nodes]
    if others := sorted({kind[:80] for kind, loader in kinds if loader not in TRUSTED_TYPES.get(kind, ())}):
        raise ReadError(
            path,
            Message(
                "This file holds types that are not trusted ({names}), so it was not opened. "
                "Use a model that HRV Toolbox saved.",
                names=listed(others),
            ),
        )
    arrays = [node for node in nodes if node["__loader__"] == "NdArrayNode"]
    if len(nodes) > 2 * _MAX_ENTRIES or len({node["file"] for node in arrays}) < len(arrays):
        raise ValueError("too many entries, or one array many times over")
    for node in arrays:
        if node["type"] != "numpy":
            raise ValueError("an array of objects")
        _check_array(_member(archive, node["file"]))


def _nodes(schema: Any) -> list[dict[str, Any]]:
    """Every object that the file describes, wherever it is nested."""
    nodes, waiting = [], [schema]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            nodes += [item] if "__loader__" in item else []
            waiting += item.values()
        elif isinstance(item, list):
            waiting += item
    return nodes


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    """A member that is as long as it claims: a small one may unpack to gigabytes."""
    member = archive.getinfo(name)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("a compression whose output cannot be limited")
    claimed = member.file_size
    member.file_size += 1  # zipfile stops at the claimed size, and would hide what follows it.
    with archive.open(member) as file:
        data = file.read(claimed + 1)
    member.file_size = claimed
    if len(data) != claimed:
        raise ValueError("a member of another size than it claims")
    return data


def _check_array(data: bytes) -> None:
    """numpy allocates what the header claims before it reads anything."""
    file = io.BytesIO(data)
    if np.lib.format.read_magic(file) != (1, 0):
        raise ValueError("another kind of array")
    shape, _, dtype = np.lib.format.read_array_header_1_0(file)
    if dtype.str not in ("<f8", "<i8") or 8 * math.prod(shape) != len(data) - file.tell():
        raise ValueError("an array of another type or size than it claims")


def _model(path: str | os.PathLike[str], content: dict[str, Any]) -> Model:
    if content.get("format") != FORMAT:
        raise ReadError(
            path, Message("This file is not a model of HRV Toolbox. Choose one that train saved.")
        )
    validation = Validation.model_validate(
        json.loads(content["validation"]) | loads(content.get("remarks", "{}"))
    )
    profile = _profile(path, json.loads(content["profile"]))
    features = tuple(json.loads(content["features"]))

    def built(part: str, kind: Any) -> Any:
        return kind(**{member.name: content[f"{part}.{member.name}"] for member in fields(kind)})

    predictor = Predictor(built("preparation", Preparation), built("machine", MACHINES[validation.model]))
    known = set(feature_names(profile.training.sets, profile.training))
    if not len(features) == len(known.intersection(features)) == predictor.preparation.fill.size:
        raise ValueError("the features do not fit the model")
    return Model(features, profile, validation, predictor)


def _profile(path: str | os.PathLike[str], saved: dict[str, object]) -> Profile:
    """The saved settings. One that a model does not depend on may since have been renamed or dropped."""
    used = {key: value for key, value in saved.items() if key.partition(".")[0] in ("name", *_USED_SECTIONS)}
    try:
        profile = Profile().with_settings(used)
    except SettingError as error:
        raise ReadError(
            path,
            Message(
                "This model needs a setting that this version cannot use ({name}). "
                "Update the program, or train the model again.",
                name=error.key[:80],
            ),
        ) from None
    try:
        return Profile().with_settings(saved)
    except SettingError:
        return profile
