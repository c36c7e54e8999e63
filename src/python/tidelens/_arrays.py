"""From whatever NumPy takes to the contiguous rows that the compiled part does."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Floats = NDArray[np.float64]
Shape = tuple[int, ...]


def numbers(value: ArrayLike, name: str, tail: Shape = ()) -> Floats:
    """Finite doubles, whose last axes are `tail`."""
    try:
        if np.ma.is_masked(value):
            raise TypeError("some are masked")
        array = np.asarray(value)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"they are {array.dtype}")
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be an array of real numbers: {error}") from None
    if array.ndim < len(tail) or array.shape[array.ndim - len(tail) :] != tail:
        raise InputError(f"{name} must have the shape (..., {', '.join(map(str, tail))}), not {array.shape}")
    if not np.isfinite(array).all():
        index = tuple(int(place) for place in np.argwhere(~np.isfinite(np.atleast_1d(array)))[0])
        raise InputError(f"{name} must be finite, but has {np.atleast_1d(array)[index]} at {list(index)}")
    return array


def broadcast(**shapes: Shape) -> Shape:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        given = " and ".join(f"{shape} of {name}" for name, shape in shapes.items())
        raise InputError(f"the shapes {given} do not broadcast") from None


def rows(shape: Shape, *columns: Floats) -> Floats:
    """Arrays side by side along their last axis, with the other axes broadcast to `shape` and flattened."""
    whole = [np.broadcast_to(array, (*shape, array.shape[-1])) for array in columns]
    joined = whole[0] if len(whole) == 1 else np.concatenate(whole, axis=-1)
    return np.require(joined, requirements=["C", "A"]).reshape(-1, joined.shape[-1])


def shaped(flat: NDArray[Any], shape: Shape) -> NDArray[Any]:
    """An answer in its shape. A lone number is a NumPy scalar, as a ufunc's is."""
    return flat.reshape(shape)[()]
