"""A ray tracer for a black hole deformed by a neighbour's tide, in the metric of Poisson and Vlasov.

>>> import tidelens
>>> scene = tidelens.Scene.load("default")
>>> scene["camera.fov"] = 70
>>> tidelens.render(scene, size=(64, 36)).pixels.shape
(36, 64, 3)
>>> tidelens.Spacetime(scene).metric([[0, 10, 0, 0], [0, 0, 10, 0]]).shape
(2, 4, 4)

Units are G = c = M = 1. Everything that is named here keeps working in every later release.
"""

from ._core import __version__
from ._errors import Error, InputError, TidelensWarning
from ._render import Picture, Renderer, lens_map, render, shadow
from ._results import Fate, Horizon, Rays, Shadow, Validity
from ._scene import Scene
from ._spacetime import Spacetime

__all__ = [
    "Error",
    "Fate",
    "Horizon",
    "InputError",
    "Picture",
    "Rays",
    "Renderer",
    "Scene",
    "Shadow",
    "Spacetime",
    "TidelensWarning",
    "Validity",
    "__version__",
    "lens_map",
    "render",
    "shadow",
]

# Pickles and tracebacks then hold the public names, and the modules behind them stay free to move.
for _name in __all__:
    if callable(globals()[_name]):
        globals()[_name].__module__ = __name__
