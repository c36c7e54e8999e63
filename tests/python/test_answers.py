"""The installed package against another program's answers, SciPy, and closed forms."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import tidelens
from tidelens import Fate, Scene, Spacetime

DATA = Path(__file__).parents[1] / "data" / "reference"
CASES = sorted(str(scene.parent.relative_to(DATA)) for scene in DATA.rglob("scene.toml"))
pytestmark = pytest.mark.filterwarnings("ignore::tidelens.TidelensWarning")


def answers(case, what):
    rows = np.loadtxt(DATA / case / f"{what}.csv", delimiter=",", skiprows=1, ndmin=2)
    return rows, [json.loads(line) for line in (DATA / case / f"{what}.jsonl").read_text().splitlines()]


def assert_rays(found, index, wanted, tolerance):
    for at, want in zip(index, wanted, strict=True):
        allowed = tolerance * max(1, np.exp(want["sweep"] - np.pi))
        assert Fate(found.fate[at]).name.lower() == want["fate"]
        assert np.abs(found.direction[at] - want["direction"]).max() < allowed
        if want["fate"] == "sky":
            assert abs(found.shift[at] - want["shift"]) < allowed
        else:
            assert np.isnan(found.shift[at]) and abs(found.v[at] - want["v"]) < 100 * allowed


def test_all_the_cases_are_there():
    assert len(CASES) == 12


@pytest.mark.parametrize("case", CASES)
def test_the_reference_answers(case):
    spacetime = Spacetime(DATA / case / "scene.toml")
    events, wanted = answers(case, "metric")
    for name in ["metric", "christoffel"]:
        assert np.abs(getattr(spacetime, name)(events) - [row[name] for row in wanted]).max() < 1e-10

    times, wanted = answers(case, "moments")
    for derivative, name in [(0, "E2"), (0, "B3"), (0, "E4"), (1, "B2"), (2, "E2")]:
        tensors = Spacetime(DATA / case / "scene.toml", "hole").moments(times[:, 0], derivative)[name]
        for tensor, row in zip(tensors, wanted, strict=True):
            for indices, value in row[name + "d" * derivative].items():
                assert tensor[tuple(map("xyz".index, indices[::-1]))] == pytest.approx(value, rel=1e-6, abs=1e-12)

    rays, wanted = answers(case, "rays")
    for backend, tolerance in [("reference", 1e-6), ("cpu", 2e-4)]:
        assert_rays(spacetime.trace(rays[:, :4], rays[:, 4:], backend=backend), range(len(rays)), wanted, tolerance)

    pixels, wanted = answers(case, "pixels")
    lens = tidelens.lens_map(DATA / case / "scene.toml", (320, 180), backend="cpu")
    assert_rays(lens, [(int(row), int(column)) for column, row in pixels], wanted, 5e-4)

    if not case.startswith("pair"):
        places, wanted = answers(case, "horizon")
        horizon = spacetime.horizon(places[:, 0], places[:, 1:])
        assert horizon.curvature == pytest.approx([row["curvature"] for row in wanted], abs=1e-10)
        assert horizon.surface_gravity == pytest.approx([row["surface_gravity"] for row in wanted], abs=1e-10)
        assert 8 * np.pi * horizon.heating == pytest.approx([row["shear_squared"] for row in wanted], rel=1e-6)
        assert spacetime.heating(places[:, 0]) == pytest.approx([row["flux"] for row in wanted], rel=1e-6)


def test_the_gpu_gives_the_reference_answers():
    rays, wanted = answers("quadrupole", "rays")
    found = Spacetime(DATA / "quadrupole" / "scene.toml").trace(rays[:, :4], rays[:, 4:], backend="gpu")
    assert_rays(found, range(len(rays)), wanted, 2e-4)


@pytest.mark.parametrize("direction", [[0.6, 1, 0.2], [-0.3, 1, 0.45]])
def test_scipy_integrates_the_same_ray_from_the_christoffel_symbols(direction):
    spacetime, event = Spacetime("dense"), np.array([0.0, 0, -15, 1])
    g = spacetime.metric(event)
    rest = np.array([1, 0, 0, 0]) / np.sqrt(-g[0, 0])
    sight = np.array([0, *direction]) + rest * (rest @ g @ [0, *direction])
    backward = sight / np.sqrt(sight @ g @ sight) - rest

    def geodesic(_, state):
        return np.concatenate([state[4:], -spacetime.christoffel(state[:4]) @ state[4:] @ state[4:]])

    end = solve_ivp(geodesic, [0, 6e4], [*event, *backward], "DOP853", rtol=1e-11, atol=1e-12).y[:, -1]
    for backend, tolerance in [("reference", 1e-7), ("cpu", 1e-4)]:
        ray = spacetime.trace(event, direction, backend=backend)
        assert ray.fate == Fate.SKY
        assert ray.direction == pytest.approx(end[5:] / np.linalg.norm(end[5:]), abs=tolerance)
        assert ray.shift == pytest.approx(1 / (spacetime.metric(end[:4]) @ end[4:])[0], abs=tolerance)
    assert np.linalg.norm(Spacetime(Scene()).path(event, [0, -1, 0])[-1, 1:]) > 30
    path = spacetime.path(event, direction)
    assert (path[0] == event).all() and np.linalg.norm(path[-1, 1:]) >= 0.99 * spacetime.fade[1]


def kretschmann(spacetime, events):
    riemann, raised = spacetime.riemann(events), np.linalg.inv(spacetime.metric(events))
    mixed = np.einsum("...be,...aecd->...abcd", raised, riemann)
    return np.einsum("...abcd,...cdab->...", mixed, mixed)


def test_the_curvature_is_schwarzschilds_near_each_hole_and_the_papers_metric_is_nearly_vacuum():
    events = np.array([[0, 3.0, 0, 4], [7, 0.3, -0.4, 0]])
    assert kretschmann(Spacetime(Scene()), events) == pytest.approx(48 / np.array([5, 0.5]) ** 6)
    assert kretschmann(Spacetime("giant", "companion"), [0, 0, 90, 0]) == pytest.approx(48 * 30**2 / 90**6, rel=1e-3)
    for spacetime, event, share in [
        (Spacetime("quadrupole"), events[0], 1e-2),
        (Spacetime("pair"), [0, 0, 60, 9], 0.03),
    ]:
        assert 0 < np.abs(spacetime.ricci(event)).max() < share * np.abs(spacetime.riemann(event)).max()


@pytest.mark.parametrize("r", [2.5, 15.0, 400.0])
def test_the_undeformed_shadow_has_synges_radius(r):
    scene = Scene()
    scene.update({"camera.position": [0, -r, 0], "camera.look_at": [0.1 * r, 0, 0]})
    radius = np.arcsin(np.sqrt(27 * (1 - 2 / r)) / r)
    assert tidelens.shadow(scene, 12).radius == pytest.approx(radius if r > 3 else np.pi - radius, rel=2e-5)


def test_each_outline_of_a_pair_runs_round_its_own_shadow():
    scene = Scene.load("pair")
    scene["picture.size"] = (640, 360)
    fates = tidelens.lens_map(scene, quality="normal").fate
    for fate in [Fate.HORIZON, Fate.COMPANION]:
        points = tidelens.shadow(scene, 24, companion=fate == Fate.COMPANION).points
        inside, outside = (points.mean(0) + scale * (points - points.mean(0)) for scale in (0.9, 1.1))
        assert (fates[tuple(inside.astype(int).T[::-1])] == fate).all() and (
            fates[tuple(outside.astype(int).T[::-1])] != fate
        ).all()


def test_the_horizons_heating_adds_up_and_its_shape_follows_the_tide():
    spacetime = Spacetime("flyby")
    v = np.linspace(-300, 300, 2001)
    assert spacetime.mass_gained([-300, 300], [300, -300]) == pytest.approx(
        np.trapezoid(spacetime.heating(v), v) * np.array([1, -1])
    )
    still = Spacetime(Scene("version = 1\ntide.E2 = { xx = -2e-4, yy = 1e-4 }"))
    assert still.horizon(0, np.eye(3)).radius_change == pytest.approx([2e-4, -1e-4, -1e-4])
    giant = Spacetime("giant", "companion").horizon(0, [1, 1, 1])
    assert (giant.curvature * 4 * 30**2, giant.surface_gravity * 4 * 30) == pytest.approx((1, 1), rel=1e-3)


def test_moments_given_as_arrays_make_the_same_spacetime_and_travel_with_a_picture(tmp_path):
    scene, v = Scene.load("flyby"), np.arange(-900.0, 200, 2)
    original = Spacetime(scene)
    scene.update({"tide.fade": original.fade, "animation": None})
    scene.set_moments(v, **original.moments(v))
    events = [[3, 4, 0, 1], [-50, 0, 7, 2]]
    assert Spacetime(scene).metric(events) == pytest.approx(original.metric(events), abs=1e-8)
    picture = tidelens.render(scene, (32, 18))
    picture.save(tmp_path / "table.png")
    assert Scene.load(tmp_path / "table.png") == picture.scene
    with pytest.raises(tidelens.InputError, match="covers v from -900"):
        Spacetime(scene).metric([500, 4, 0, 0])
    for tensor, fault in [(np.eye(3), "trace-free"), (np.eye(3, k=1), "symmetric"), (np.zeros((5, 3, 3)), "each of")]:
        with pytest.raises(tidelens.InputError, match=fault):
            scene.set_moments(v, E2=tensor)


def test_a_shadow_is_found_where_aberration_puts_it_and_needs_its_tide_to_be_known():
    scene = Scene()
    scene["camera.position"] = [0, -1000, 0]
    at_rest = tidelens.shadow(scene, 4).radius
    scene.update({"camera.observer": "moving", "camera.velocity": [0.3, 0, 0]})
    assert tidelens.shadow(scene, 4).radius == pytest.approx(at_rest * np.sqrt(1 - 0.3**2), rel=1e-3)
    scene = Scene()
    scene.set_moments(np.linspace(-10, 10, 9), E2=np.diag([-2e-5, 1e-5, 1e-5]))
    with pytest.raises(tidelens.InputError, match="tide.rows: .* covers v from -10"):
        tidelens.shadow(scene, 4)
