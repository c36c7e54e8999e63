"""The spacetime's own quantities, which need no camera."""

import os
from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, broadcast, numbers, rows, shaped
from ._errors import InputError, warn
from ._render import Backend, Renderer, opened
from ._results import Fate, Horizon, Rays, rays
from ._scene import RANKS, Name, Scene, own_scene


class Spacetime:
    """A scene's spacetime as it is now, in double precision. Its methods broadcast as NumPy's do.

    An event is (v, x, y, z) in the paper's light-cone coordinates, and tensors have their components in that order.

    A pair has three charts, of which the default is the camera's. Those of the "hole" and its "companion" end at 1.25
    times the second of their `fade` radii. The "centre" has t in place of v, and stays clear of both holes. The moments
    and the horizon are those of the chart's hole, and for the centre the first hole's. M is always the first's mass.
    """

    def __init__(self, scene: Scene | Name, chart: Literal["hole", "companion", "centre"] | None = None) -> None:
        self._scene, self._chart = own_scene(scene), chart
        self._core = _core.Spacetime(self._scene._core, chart)
        self._stamp = _table_stamp(self._scene)
        warn(self._core.warnings())

    @property
    def fade(self) -> tuple[float, float]:
        """The radii between which the tide fades out, or a pair's buffer. Within the first, the metric is the paper's."""
        inner, outer = self._core.fade()
        return inner, outer

    def metric(self, events: ArrayLike) -> Floats:
        """g_ab: (..., 4) → (..., 4, 4)."""
        return _at_events(self._core.metric, events, 2)

    def christoffel(self, events: ArrayLike) -> Floats:
        """Γ^a_bc: (..., 4) → (..., 4, 4, 4)."""
        return _at_events(self._core.christoffel, events, 3)

    def riemann(self, events: ArrayLike) -> Floats:
        """R^a_bcd = ∂_c Γ^a_db − …: (..., 4) → (..., 4, 4, 4, 4). Outside a pair's holes it is good to seven digits."""
        return _at_events(self._core.riemann, events, 4)

    def ricci(self, events: ArrayLike) -> Floats:
        """R_ab, which is all that the approximation leaves over: (..., 4) → (..., 4, 4)."""
        return _at_events(self._core.ricci, events, 2)

    def moments(self, v: ArrayLike, derivative: int = 0) -> dict[str, Floats]:
        """The tidal moments "E2" to "B4" with the gain, or their first or second derivatives: (...) → (..., 3, 3, …)."""
        if derivative not in (0, 1, 2):
            raise InputError(f"the derivative must be 0, 1 or 2, not {derivative}")
        times, sizes = numbers(v, "v"), [3**rank for rank in RANKS.values()]
        flat = self._core.moments(rows(times.shape, times[..., None]), int(derivative)).reshape(-1, sum(sizes))
        parts = zip(RANKS.items(), np.split(flat, np.cumsum(sizes)[:-1], axis=1), strict=True)
        return {name: part.reshape(times.shape + (3,) * rank) for (name, rank), part in parts}

    def trace(self, events: ArrayLike, directions: ArrayLike, *, backend: Backend | Renderer = "auto") -> Rays:
        """Follows backward the rays that static observers at `events` (..., 4) see along `directions` (..., 3).

        Directions are in coordinates, and of any length. Rays that share their event are the cheapest.
        """
        places, sights = numbers(events, "events", (4,)), numbers(directions, "directions", (3,))
        shape = broadcast(events=places.shape[:-1], directions=sights.shape[:-1])
        starts = rows((), places.reshape(4)) if places.size == 4 else rows(shape, places)
        found = rays(shape, opened(backend).trace(self._core, starts, rows(shape, sights)))
        if failed := np.count_nonzero(found.fate == Fate.FAILED):
            warn([f"{failed} of {found.fate.size} rays could not be followed to their end"])
        return found

    def path(self, event: ArrayLike, direction: ArrayLike) -> Floats:
        """Events along one ray, in double precision: (n, 4).

        They run from the observer back to the source, or for the sky to well beyond the observer. A pair's are in
        the centre's chart.
        """
        place, sight = numbers(event, "event", (4,)), numbers(direction, "direction", (3,))
        if place.ndim + sight.ndim != 2:
            raise InputError("a path is of one ray: its event has the shape (4,), and its direction (3,)")
        return self._core.path(place.tolist(), sight.tolist()).reshape(-1, 4)

    def horizon(self, v: ArrayLike, directions: ArrayLike) -> Horizon:
        """The horizon's fields and shape at the times `v` (...), in `directions` (..., 3) of any length."""
        times, normals = numbers(v, "v"), numbers(directions, "directions", (3,))
        shape = broadcast(v=times.shape, directions=normals.shape[:-1])
        fields = self._core.horizon(rows(shape, times[..., None], normals)).reshape(-1, 4)
        return Horizon(*(shaped(field, shape) for field in fields.T))

    def heating(self, v: ArrayLike) -> Floats:
        """dM/dv, the paper's flux function: (...) → (...)."""
        times = numbers(v, "v")
        return shaped(self._core.heating(rows(times.shape, times[..., None])), times.shape)

    def mass_gained(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The integral of `heating` from one v to another."""
        first, last = numbers(start, "start"), numbers(end, "end")
        shape = broadcast(start=first.shape, end=last.shape)
        return shaped(self._core.mass_gained(rows(shape, first[..., None], last[..., None])), shape)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._scene, self._chart, self._stamp

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._scene, self._chart, self._stamp = state
        if _table_stamp(self._scene) != self._stamp:
            raise InputError(f"{self._scene['tide.file']} has changed since this spacetime was made from it")
        self._core = _core.Spacetime(self._scene._core, self._chart)

    def __repr__(self) -> str:
        kind, (inner, outer) = self._scene["tide.kind"], self.fade
        if kind == "pair":
            return f"<Spacetime: a pair, in the {self._chart or self._scene['camera.frame']}'s chart>"
        return f"<Spacetime: tide {kind}, fading from r = {inner:.3g} to {outer:.3g}>"


def _at_events(quantity: Callable[[Floats], Floats], events: ArrayLike, rank: int) -> Floats:
    array = numbers(events, "events", (4,))
    return quantity(rows(array.shape[:-1], array)).reshape(array.shape[:-1] + (4,) * rank)


def _table_stamp(scene: Scene) -> tuple[int, int] | None:
    """A pickle holds only the name of a table's file, which may be written again before it is read."""
    path = scene["tide.file"]
    return (os.path.getsize(path), os.stat(path).st_mtime_ns) if path and os.path.isfile(path) else None
