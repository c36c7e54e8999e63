"""What a Python programmer expects of any package."""

import copy
import doctest
import io
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pytest
from PIL import Image

import tidelens
from tidelens import InputError, Scene, Spacetime

ROOT = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("tidelens")
EVENT = [0, 0, -15, 0]


def test_it_is_the_installed_package_with_its_types_and_docstrings():
    folder = Path(tidelens.__file__).parent
    assert "site-packages" in folder.parts and (folder / "py.typed").exists() and (folder / "_core.pyi").exists()
    assert all(getattr(tidelens, name).__doc__ for name in tidelens.__all__)
    assert doctest.testmod(tidelens) == (0, 5)


def test_keys_are_read_and_set_as_python_values(tmp_path):
    scene = Scene.load("grid")
    for key, value, wanted in [
        ("camera.fov", np.float32(70), 70),
        ("camera.position", np.array([0, -12, 3]), [0, -12, 3]),
        ("camera.position[2]", 0.1 + 0.2, 0.1 + 0.2),
        ("overlay.outline", np.True_, True),
        ("overlay.caption", 'off, "Zoë" \\ 1,2', 'off, "Zoë" \\ 1,2'),
        ("overlay.caption", "off", "off"),
        ("overlay.split", 0.5, 0.5),
        ("overlay.split", None, None),
        ("tide.E2", np.diag([-2e-4, 1e-4, 1e-4]), {"xx": -2e-4, "xy": 0, "xz": 0, "yy": 1e-4, "yz": 0}),
        ("sky.catalogue", ROOT / "assets/sky/bright-stars.csv", str(ROOT / "assets/sky/bright-stars.csv")),
    ]:
        scene[key] = value
        assert scene[key] == wanted
    scene["disk"] = True
    assert "disk" in scene and "companion_disk" not in scene
    del scene["disk"]
    before = scene.copy()
    with pytest.raises(InputError, match="camera.fov"):
        scene.update({"film.exposure": 1, "camera.fov": float("nan")})
    with pytest.raises(KeyError, match="did you mean `fov`"):
        scene["camera.fv"]
    scene.save(tmp_path / "mine.toml")
    assert scene == before == Scene.load(tmp_path / "mine.toml") == copy.deepcopy(scene) != Scene()
    assert repr(scene) == "<Scene: tide moments, static camera at (0, -12, 0.3), 1280x720>"


@pytest.mark.filterwarnings("ignore::tidelens.TidelensWarning")
def test_every_preset_pickles_and_has_its_figures():
    for name in Scene.presets():
        scene = Scene.load(name)
        assert pickle.loads(pickle.dumps(scene)) == scene
        assert (scene.validity().residual is not None) == (scene["tide.kind"] == "pair")
    assert Scene.load("default").validity().strain_at_fade == pytest.approx(0.3, abs=0.01)
    spacetime = pickle.loads(pickle.dumps(Spacetime("pair", "companion")))
    assert repr(spacetime) == "<Spacetime: a pair, in the companion's chart>"


def test_a_picture_is_the_commands_and_shows_itself(tmp_path):
    renderer = tidelens.Renderer("cpu")
    picture = renderer.render("disk", size=(96, 54))
    flags = ["--size", "96x54", "--backend", "cpu", "-o", tmp_path / "disk.png"]
    subprocess.run([COMMAND, "render", "disk", *flags], check=True, cwd=tmp_path)
    assert (picture.pixels.dtype, picture.light.dtype, picture.light.shape) == (np.uint8, np.float32, (54, 96, 3))
    assert (np.asarray(Image.open(tmp_path / "disk.png")) == picture).all() and picture.light.max() > 1
    assert (np.asarray(Image.open(io.BytesIO(picture._repr_png_()))) == picture.pixels).all()
    assert (repr(picture), renderer.backend) == ("<Picture 96x54>", "cpu")
    assert np.abs(tidelens.render("disk", (96, 54), backend="gpu").pixels - picture.pixels.astype(int)).mean() < 0.25


def test_the_command_has_its_exit_codes_its_viewer_and_its_own_name_for_a_cluster(tmp_path):
    def run(*words):
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        return subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, env=environment, check=False)

    assert run(COMMAND, "--version").stdout == f"tidelens {tidelens.__version__}\n"
    assert run(COMMAND, "render", "nothing").returncode == 2
    assert "there is no display" in run(COMMAND, "view").stderr
    for launcher in [[COMMAND], [sys.executable, "-m", "tidelens"]]:
        assert re.search(f"{COMMAND}'? '?animate", run(*launcher, "slurm", "-o", "frames", "--print").stdout)


def test_a_renderer_and_a_pickle_both_notice_that_a_table_has_changed(tmp_path):
    scene, renderer, table = Scene.load("grid"), tidelens.Renderer("cpu"), tmp_path / "tide.csv"
    pictures, pickles = [], []
    for strength in ["1e-4", "-3.5e-4"]:
        table.write_text("v,E2.xy\n" + "".join(f"{v},{strength}\n" for v in range(-2000, 1, 200)))
        scene.update({"tide.kind": "table", "tide.file": table})
        pictures.append(renderer.render(scene, (48, 28)).pixels)
        pickles.append(pickle.dumps(Spacetime(scene)))
    assert (pictures[0] != pictures[1]).any() and pickle.loads(pickles[1]).moments(0)["E2"][0, 1] == pytest.approx(
        -3.5e-4
    )
    with pytest.raises(InputError, match="has changed"):
        pickle.loads(pickles[0])


def test_arrays_broadcast_with_any_type_and_stride():
    spacetime, events = Spacetime("quadrupole"), np.arange(1, 49).reshape(2, 6, 4)
    wanted = np.array([[spacetime.metric(event.tolist()) for event in row] for row in events])
    unaligned = np.frombuffer(b" " + events.astype(float).tobytes(), offset=1).reshape(events.shape)
    for given in [events, events.astype(">f4"), events.astype(object), np.asfortranarray(events), unaligned]:
        assert (spacetime.metric(given) == wanted).all() and (spacetime.metric(given[:, ::-2]) == wanted[:, ::-2]).all()
    assert spacetime.christoffel(np.empty((0, 5, 4))).shape == (0, 5, 4, 4, 4)
    assert spacetime.trace(EVENT, np.empty((0, 3))).direction.shape == (0, 3)
    assert isinstance(spacetime.heating(0), float) and isinstance(spacetime.trace(EVENT, [1, 0, 0]).shift, float)
    assert spacetime.moments([[1, 2]])["B3"].shape == (1, 2, 3, 3, 3)
    assert spacetime.horizon([[0], [5]], np.eye(3)).curvature.shape == (2, 3)

    starts = np.array([[[900, 0, -15, 0]], [[0, 0, 300, 0]], [[901, 9, 0, 0]]])
    rays = spacetime.trace(starts, np.eye(3)[:2])
    assert rays.direction.shape == (3, 2, 3) and repr(rays) == "<Rays (3, 2): 5 sky, 1 horizon>"
    for start, row in zip(starts, rays.direction, strict=True):
        assert spacetime.trace(start, np.eye(3)[:2]).direction == pytest.approx(row, abs=1e-4)


def test_a_million_rays_go_in_one_call_and_keep_their_order():
    directions = np.random.default_rng(1).normal(size=(1000, 1100, 3))
    spacetime = Spacetime(Scene())
    rays = spacetime.trace(EVENT, directions, backend="cpu")
    assert (spacetime.trace(EVENT, directions[::97, 5], backend="cpu").direction == rays.direction[::97, 5]).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: s.metric([1, 2, 3]), r"shape \(\.\.\., 4\), not \(3,\)"),
        (lambda s: s.metric(5), "shape"),
        (lambda s: s.metric([EVENT, [0, 1]]), "real numbers"),
        (lambda s: s.metric([EVENT, [0, 1, np.nan, 0]]), r"nan at \[1, 2\]"),
        (lambda s: s.metric(np.array(EVENT, complex)), "complex"),
        (lambda s: s.metric(["0", "1", "2", "3"]), "real numbers"),
        (lambda s: s.riemann([EVENT, [0, 0, 0, 0]]), r"at \[0.0, 0.0, 0.0, 0.0\]: r must be"),
        (lambda s: s.christoffel([0, 1e300, 1e300, 0]), "r must be"),
        (lambda s: s.trace([EVENT] * 2, np.ones((3, 3))), "do not broadcast"),
        (lambda s: s.trace(EVENT, [[1, 0, 0], [0, 0, 0]]), "ray 1: .* no direction"),
        (lambda s: s.trace([0, 1, 0, 0], [1, 0, 0]), "nothing can stay still"),
        (lambda s: s.trace(EVENT, [1, 0, 0], backend="cuda"), "no back end"),
        (lambda s: s.path([EVENT], [1, 0, 0]), "one ray"),
        (lambda s: s.horizon(0, [0, 0, 0]), "no direction"),
        (lambda s: s.heating(1e300), "computed for"),
        (lambda s: s.moments(0, -1), "derivative"),
        (lambda _: Spacetime("default", "companion"), "no chart"),
        (lambda _: Scene.load("flybi"), "did you mean `flyby`"),
        (lambda _: tidelens.render("default", (0, 10)), "picture.size"),
        (lambda _: tidelens.shadow("default", -3), "spokes"),
        (lambda _: tidelens.shadow("default", companion=True), "pair"),
    ],
)
def test_bad_input_is_an_exception_that_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call(Spacetime("default"))


def test_our_warnings_are_pythons_and_point_at_the_caller():
    scene = Scene.load("binary")
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        scene["camera.aperture"] = 100
        tidelens.render(scene, (16, 10))
    assert {(warning.category, warning.filename) for warning in given} == {(tidelens.TidelensWarning, __file__)}
    assert [sum(words in str(warning.message) for warning in given) for words in ["no effect", "tide.gain"]] == [1, 1]
    for call in [Spacetime, lambda scene: tidelens.lens_map(scene, (8, 8)), lambda scene: tidelens.shadow(scene, 4)]:
        with pytest.warns(tidelens.TidelensWarning) as given:
            call(scene)
        assert any("tide.gain is 8" in str(warning.message) for warning in given)


@pytest.mark.parametrize(
    "hours_of_work",
    [
        lambda: tidelens.render("dense", (4000, 4000), "exact", backend="reference"),
        lambda: Spacetime("dense").trace(EVENT, np.ones((5_000_000, 3)), backend="reference"),
        lambda: Spacetime("pair", "hole").ricci(np.broadcast_to([0, 0, 9, 0], (1_000_000, 4))),
    ],
)
def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_work(hours_of_work):
    # A job that a script starts in the background ignores this signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=lambda: (time.sleep(1.5), os.kill(os.getpid(), signal.SIGINT))).start()
    with pytest.raises(KeyboardInterrupt):
        hours_of_work()
    assert Spacetime("dense").trace(EVENT, [0, 1, 0], backend="reference").fate == tidelens.Fate.HORIZON


def brightness(scene):
    return int(tidelens.render(scene, (32, 18), backend="cpu").pixels.sum())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forked_processes_share_the_work():
    scenes = [Scene.load(name) for name in ["grid", "disk", "default"]]
    wanted = [*map(brightness, scenes)]
    with ThreadPoolExecutor(3) as threads:
        assert [*threads.map(brightness, scenes)] == wanted
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map_async(brightness, scenes).get(600) == wanted


@pytest.mark.filterwarnings("ignore::tidelens.TidelensWarning")
def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples, names = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL), {}
    exec("\n".join(examples), names)  # noqa: S102
    assert names["picture"].pixels.shape == (720, 1280, 3) and names["rays"].fate.shape == (200, 300)


def test_the_notebook_runs_and_draws_its_plots(tmp_path):
    notebook = nbformat.read(ROOT / "examples/tides.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=1200, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
