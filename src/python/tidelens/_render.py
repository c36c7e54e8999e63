"""Back ends, and all that they make of a scene's camera: pictures, lens maps and shadows."""

import functools
import operator
import os
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import Error, InputError, warn
from ._results import Rays, Shadow, rays
from ._scene import Name, Scene, own_scene

Backend = Literal["auto", "gpu", "cpu", "reference"]
Quality = Literal["draft", "normal", "exact"]


class Renderer:
    """An open back end, which keeps its shaders and its sky. Give it as `backend` to any function that takes one.

    "auto" takes a real GPU if there is one, and otherwise "cpu", the same kernel on all cores. "reference" is in double
    precision, and a thousand times slower. `adapter` is a number or part of a name from `tidelens adapters`.
    """

    def __init__(self, backend: Backend = "auto", adapter: str | int | None = None) -> None:
        self._opened = _core.Renderer(backend, None if adapter is None else str(adapter))
        self._process = os.getpid()

    @property
    def backend(self) -> str:
        """The back end in use, which is never "auto"."""
        return self._opened.backend

    def render(
        self, scene: Scene | Name, size: tuple[int, int] | None = None, quality: Quality | None = None
    ) -> "Picture":
        """As `tidelens.render`, on this back end."""
        return render(scene, size, quality, backend=self)

    def __repr__(self) -> str:
        return f"<Renderer: {self._opened.description}>"


class Picture:
    """What `render` makes. It shows itself in a notebook, and NumPy and Matplotlib take it as its `pixels`."""

    def __init__(self, core: _core.Picture, scene: Scene) -> None:
        self._core, self._scene = core, scene
        width, height = scene._core.size()
        self._shape = (height, width, 3)

    @property
    def scene(self) -> Scene:
        """The scene that it shows, with its size."""
        return self._scene.copy()

    @functools.cached_property
    def pixels(self) -> NDArray[np.uint8]:
        """(height, width, 3): the finished picture, in 8-bit sRGB."""
        return self._core.pixels().reshape(self._shape)

    @functools.cached_property
    def light(self) -> NDArray[np.float32]:
        """(height, width, 3): linear sRGB, after exposure and bloom, with no tone map and no overlays."""
        return self._core.light().reshape(self._shape)

    def save(self, path: Name) -> None:
        """Writes a .png, which carries the scene and the sky's credit, a .jpg or an .exr."""
        self._core.save(path)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.pixels.astype(dtype or np.uint8, copy=bool(copy))

    def _repr_png_(self) -> bytes:
        return self._core.png()

    def __repr__(self) -> str:
        return f"<Picture {self._shape[1]}x{self._shape[0]}>"


@functools.cache
def _shared(backend: Backend, process: int) -> Renderer:
    """A forked child opens its own."""
    return Renderer(backend)


def opened(backend: Backend | Renderer) -> _core.Renderer:
    renderer = backend if isinstance(backend, Renderer) else _shared(backend, os.getpid())
    if renderer._process != os.getpid() and renderer.backend == "gpu":
        raise Error("a GPU cannot be used across a fork; make the Renderer in this process")
    return renderer._opened


def render(
    scene: Scene | Name,
    size: tuple[int, int] | None = None,
    quality: Quality | None = None,
    *,
    backend: Backend | Renderer = "auto",
) -> Picture:
    """Renders a scene, or whatever `Scene.load` takes. `size` is the width and height; by default it is the scene's."""
    own = own_scene(scene, {"picture.size": size, "picture.quality": quality})
    picture, warnings = opened(backend).render(own._core)
    warn(warnings, own._core.warnings())
    return Picture(picture, own)


def lens_map(
    scene: Scene | Name,
    size: tuple[int, int] | None = None,
    quality: Quality = "exact",
    *,
    backend: Backend | Renderer = "auto",
) -> Rays:
    """The source of each pixel, in arrays of the shape (height, width). Below "exact", most are interpolated."""
    own = own_scene(scene, {"picture.size": size, "picture.quality": quality})
    width, height = own._core.size()
    found = rays((height, width), opened(backend).lens_map(own._core))
    warn(own.validity().warnings)
    return found


def shadow(
    scene: Scene | Name, spokes: int = 360, *, companion: bool = False, backend: Backend | Renderer = "auto"
) -> Shadow:
    """The outline of the hole's shadow, or of a pair's `companion`'s, as the scene's camera sees it with no disks.

    Where a spoke crosses several edges, as in an eclipse, this is the first.
    """
    if not 0 < operator.index(spokes) < 2**31:
        raise InputError(f"a shadow cannot have {spokes} spokes")
    own = own_scene(scene)
    radius, points = opened(backend).shadow(own._core, spokes, bool(companion))
    warn(own.validity().warnings)
    return Shadow(np.linspace(0, 2 * np.pi, spokes, endpoint=False, dtype=np.float64), radius, points.reshape(-1, 2))
