"""Scenes, whose keys are those of a scene file."""

import difflib
import itertools
import json
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, numbers
from ._errors import InputError, MissingKeyError, warn
from ._results import Validity

RANKS = {"E2": 2, "B2": 2, "E3": 3, "B3": 3, "E4": 4, "B4": 4}
Name = str | os.PathLike[str]


class Scene:
    """Everything that decides a picture: the tide, the camera, the sky and the film.

    Read and set its keys by their whole names, as in `scene["camera.fov"] = 70`. Setting one to None, or deleting it,
    gives it its default. A wrong value raises `InputError`, and changes nothing. What is read is a copy.

    `Scene()` has every key at its default, and so no tide. `Scene(text)` reads the text of a scene file.
    """

    def __init__(self, text: str = "version = 1") -> None:
        self._core = _core.Scene(text)
        warn(self._core.warnings())

    @classmethod
    def load(cls, name: Name) -> "Scene":
        """Opens a preset by its name, a scene file, a PNG that tidelens made, or a link from the web viewer."""
        scene = cls()
        scene._take(_core.Scene.find(name))
        return scene

    @staticmethod
    def presets() -> list[str]:
        """The names of the built-in scenes."""
        return _core.Scene.presets()

    def update(self, changes: Mapping[str, Any]) -> None:
        """Sets several keys in turn. The scene need only be valid after the last."""
        self._take(self._core.changed([(key, _setting(key, value)) for key, value in changes.items()]))

    def set_moments(self, v: ArrayLike, **moments: ArrayLike) -> None:
        """Makes the tide a table of moments, which the scene itself then holds, and sets `tide.gain` to 1.

        `v` has the shape (n,). Give any of `E2`, `B2`, `E3`, `B3`, `E4` and `B4`, as symmetric trace-free tensors of the
        shapes (n, 3, 3), (n, 3, 3, 3) and (n, 3, 3, 3, 3). The rows must reach back to when the picture's light passed
        the hole. Noise in them is smoothed, with a warning, as `tide.smoothing` says.
        """
        times = numbers(v, "v")
        if times.ndim != 1 or not moments:
            raise InputError("set_moments needs v of the shape (n,), and at least one moment, such as E2=...")
        columns = {"v": times}
        for name, value in moments.items():
            components = _components(name, value)
            if next(iter(components.values())).shape not in [(), times.shape]:
                raise InputError(f"{name} must have one tensor for each of the {len(times)} times")
            used = {indices: values for indices, values in components.items() if values.any()}
            for indices, values in (used or dict([next(iter(components.items()))])).items():
                columns[f"{name}.{indices}"] = np.broadcast_to(values, times.shape)
        lines = [",".join(columns), *(",".join(map(repr, row)) for row in np.stack([*columns.values()], -1).tolist())]
        changed = self._core.changed(
            [("tide.kind", "table"), ("tide.gain", ""), ("tide.file", ""), ("tide.rows", _toml("\n".join(lines)))]
        )
        _core.Spacetime(changed, None)
        self._take(changed)

    def validity(self) -> Validity:
        """Measures how far the scene can be trusted."""
        return Validity(*self._core.validity())

    def copy(self) -> "Scene":
        """Another scene, which can be changed by itself."""
        scene = Scene()
        scene._core = self._core
        return scene

    def to_toml(self) -> str:
        """The text of a scene file, with every key."""
        return self._core.to_toml()

    def save(self, path: Name) -> None:
        """Writes a scene file, which every command takes."""
        self._core.save(path)

    def __getitem__(self, key: str) -> Any:
        value = json.loads(self._core.to_json())
        parts = re.split(r"[.\[]", key.replace("]", ""))
        if len(parts) == 2 and parts[0] == "tide" and parts[1] in RANKS:
            return value["tide"].get(parts[1], {})
        for part in parts:
            names = (
                [*value]
                if isinstance(value, dict)
                else [*map(str, range(len(value)))]
                if isinstance(value, list)
                else []
            )
            if part not in names:
                hint = "".join(f"; did you mean `{near}`?" for near in difflib.get_close_matches(part, names, 1))
                raise MissingKeyError(f"the scene has no key `{key}`{hint}")
            value = value[part if isinstance(value, dict) else int(part)]
        return value

    def __contains__(self, key: str) -> bool:
        try:
            return self[key] is not None
        except MissingKeyError:
            return False

    def __setitem__(self, key: str, value: Any) -> None:
        self.update({key: value})

    def __delitem__(self, key: str) -> None:
        self.update({key: None})

    def __eq__(self, other: object) -> bool:
        return self._core == other._core if isinstance(other, Scene) else NotImplemented

    def __getstate__(self) -> str:
        return self.to_toml()

    def __setstate__(self, text: str) -> None:
        self._core = _core.Scene(text)

    def __repr__(self) -> str:
        camera, (width, height) = self["camera"], self._core.size()
        place = ", ".join(f"{coordinate:g}" for coordinate in camera["position"])
        return f"<Scene: tide {self['tide.kind']}, {camera['observer']} camera at ({place}), {width}x{height}>"

    # Without this, Python would iterate by asking for the keys 0, 1, 2…
    __iter__ = None

    def _take(self, changed: _core.Scene) -> None:
        known, self._core = self._core.warnings(), changed
        warn(changed.warnings(), known)


def own_scene(scene: Scene | Name, changes: Mapping[str, Any] | None = None) -> Scene:
    """A copy of a scene, or the scene of a name, with those of the `changes` that are not None."""
    own = scene.copy() if isinstance(scene, Scene) else Scene.load(scene)
    if given := {key: value for key, value in (changes or {}).items() if value is not None}:
        own.update(given)
    return own


def _components(name: str, value: ArrayLike) -> dict[str, Floats]:
    """The independent components of whole tensors, by their indices."""
    if name not in RANKS:
        raise InputError(f"there is no moment `{name}`; they are {', '.join(RANKS)}")
    rank = RANKS[name]
    tensors = numbers(value, name, (3,) * rank)
    allowed = 1e-5 * np.abs(tensors).max(initial=0)
    if any(np.abs(tensors - tensors.swapaxes(-1, -axis)).max(initial=0) > allowed for axis in range(2, rank + 1)):
        raise InputError(f"{name} must be symmetric")
    if np.abs(np.trace(tensors, axis1=-1, axis2=-2)).max(initial=0) > allowed:
        raise InputError(f"{name} must be trace-free")
    indices = (axes for axes in itertools.combinations_with_replacement(range(3), rank) if axes.count(2) < 2)
    by_indices = np.moveaxis(tensors, range(-rank, 0), range(rank))
    return {"".join("xyz"[axis] for axis in axes): by_indices[axes] for axes in indices}


def _setting(key: str, value: Any) -> str:
    """A value as `--set` takes it."""
    if value is None:
        return ""
    if isinstance(value, str) and value in ("on", "off", "auto") and not key.endswith("caption"):
        return value
    if key.removeprefix("tide.") in RANKS and not isinstance(value, Mapping):
        value = _components(key.removeprefix("tide."), value)
    return _toml(value)


def _toml(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, Mapping):
        entries = (f"{_toml(str(key))} = {_toml(item)}" for key, item in value.items() if item is not None)
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    raise InputError(f"a scene cannot hold {value!r}")
