"""The answers that have several parts. Later releases may add more."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Shape, shaped


class Fate(IntEnum):
    """What a ray met when it was followed backward. Compare an array of fates with these."""

    SKY = 0
    HORIZON = 1
    DISK = 2
    FAILED = 3
    OUTSIDE = 4
    """There is no ray: the pixel is outside the projection."""
    COMPANION = 5
    COMPANION_DISK = 6


@dataclass(frozen=True, eq=False, repr=False)
class Rays:
    """Where rays came from."""

    fate: NDArray[np.uint8]
    """(...): each a `Fate`."""
    direction: Floats
    """(..., 3): unit vectors toward the source in the sky, or from its hole to a point on a horizon or a disk."""
    shift: Floats
    """(...): the frequency observed over that emitted. It is NaN but for the sky and the disks."""
    v: Floats
    """(...): the source's v."""

    def __repr__(self) -> str:
        counts = zip(*np.unique(self.fate, return_counts=True), strict=True)
        return f"<Rays {self.fate.shape}: {', '.join(f'{n} {Fate(fate).name.lower()}' for fate, n in counts)}>"


def rays(shape: Shape, columns: tuple[NDArray[np.uint8], Floats, Floats, Floats]) -> Rays:
    fate, direction, shift, v = columns
    return Rays(shaped(fate, shape), shaped(direction, (*shape, 3)), shaped(shift, shape), shaped(v, shape))


@dataclass(frozen=True, eq=False, repr=False)
class Horizon:
    """The horizon's fields at some times and directions."""

    curvature: Floats
    """The Gaussian curvature, which is 1/4 with no tide."""
    surface_gravity: Floats
    """With no tide it is 1/4."""
    heating: Floats
    """The squared shear over 8π: the mass gained in unit time by unit area."""
    radius_change: Floats
    """The shape: the fractional change of radius of the surface in flat space that has this curvature."""

    def __repr__(self) -> str:
        return f"<Horizon {self.curvature.shape}: {', '.join(field.name for field in fields(self))}>"


@dataclass(frozen=True, eq=False, repr=False)
class Shadow:
    """A shadow's outline, along evenly spaced spokes from its middle."""

    angle: Floats
    """(n,): each spoke's direction in radians, from the picture's right toward its top."""
    radius: Floats
    """(n,): the angle from the middle to the edge as the camera measures it, in radians."""
    points: Floats
    """(n, 2): the edge in the scene's picture, in pixels from its top left corner. NaN where it cannot be shown."""

    def __repr__(self) -> str:
        return f"<Shadow of {len(self.angle)} spokes: radius {self.radius.min():.5g} to {self.radius.max():.5g} rad>"


@dataclass(frozen=True)
class Validity:
    """How far a scene strains the approximations, for its camera."""

    strain_at_camera: float
    """How much the tide distorts lengths and times there. The expansion is fair up to 0.3."""
    strain_at_fade: float
    """The same where the fade starts, when the tide is at its strongest."""
    change_per_crossing: float
    """The fraction by which the tide changes, at its fastest, while light travels from the fade to the hole."""
    newtonian_error: float
    """The share of a Newtonian companion's tide that relativity would correct."""
    residual: float | None
    """A pair has no strains, but this: the Ricci tensor over the Riemann tensor, at the worst of its sample points."""
    warnings: list[str]
    """A sentence for each limit that is passed."""
