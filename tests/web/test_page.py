import gzip

import numpy as np
import pytest
from conftest import FOLDER, ROOT, TARGET
from PIL import Image

PHONE = {"width": 360, "height": 640, "device_scale_factor": 2, "is_mobile": True, "has_touch": True}


def assert_alike(shown, native):
    # The page draws the sky's credit and a button along the top.
    difference = np.abs(shown - native).max(axis=2)[50:]
    assert native.std() > 10
    assert difference.mean() < 0.6 and (difference > 16).mean() < 0.003, (difference.mean(), (difference > 16).mean())


def distance(state):
    return np.linalg.norm(state["scene"]["camera"]["position"])


def test_the_site_is_small_and_names_no_folder_of_its_builder():
    files = [file.read_bytes() for file in (TARGET / "web").rglob("*") if file.is_file()]
    assert sum(len(gzip.compress(file)) for file in files) < 7e6
    module = gzip.decompress(next((TARGET / "web").rglob("*.wasm.gz")).read_bytes())
    assert not [word for word in [str(ROOT).encode(), b"ffmpeg", b"sbatch"] if word in module]


@pytest.mark.parametrize("preset", ["default", "pair"])
def test_the_canvas_shows_what_the_desktop_renders(visit, render, preset):
    tab = visit(400, 226).open(f"?scene={preset}&present")
    assert tab.settled()["size"] == [400, 226]
    shown, native = tab.screenshot(preset), render(preset, (400, 226))
    assert_alike(shown, native)
    assert np.abs(shown - native)[:14, :250].mean() > 5, "the sky's credit is missing"


def test_a_view_made_by_hand_comes_back_from_its_link_and_its_downloads(visit, render, tmp_path):
    tab = visit().open("?scene=schwarzschild")
    before = tab.settled()
    start, end = tab.place("Picture"), tab.place("Picture", 0.7, 0.6)
    # A hidden tab draws nothing, so the whole drag arrives in one frame, as on a slow device.
    tab.set_hidden(True)
    tab.page.mouse.move(*start)
    tab.page.mouse.down()
    tab.page.mouse.move(*end, steps=3)
    tab.page.mouse.down(button="right")
    tab.page.mouse.up()
    tab.page.mouse.up(button="right")
    tab.set_hidden(False)
    dragged = tab.settled(lambda state: state["scene"] != before["scene"] and not state["pressed"])
    assert distance(dragged) == pytest.approx(distance(before))
    tab.page.mouse.wheel(0, 200)
    tab.settled(lambda state: distance(state) > 1.5 * distance(before))
    tab.page.mouse.click(*tab.place("Picture", 0.2, 0.8))
    tab.click("File", "Copy link")
    state = tab.settled(lambda state: "Copied" in (state["notice"] or ""))
    link = tab.page.evaluate("navigator.clipboard.readText()")
    tab.screenshot("desktop")

    for key, name in [("Control+s", "scene.toml"), ("Control+p", "shot.png")]:
        with tab.page.expect_download() as download:
            tab.page.keyboard.press(key)
        download.value.save_as(tmp_path / name)
    native = render(link, state["size"])
    assert_alike(np.asarray(Image.open(tmp_path / "shot.png"), dtype=float), native)
    assert (render(tmp_path / "scene.toml", state["size"]) == native).all()

    again = tab.open(link).until(lambda state: "This ray, seen from outside" in state["controls"])
    assert again["scene"] == state["scene"]


def test_a_lesson_steps_on_and_a_kiosk_does_by_itself(visit):
    tab = visit().open("?lesson=shadow")
    captions = [tab.settled()["caption"]]
    tab.page.keyboard.press("ArrowRight")
    captions.append(tab.until(lambda state: state["title"].endswith("step 2 – tidelens"))["caption"])
    tab.click("Next step")
    captions.append(tab.until(lambda state: "step 3" in state["title"])["caption"])
    assert len(set(captions)) == 3 and "step 3" in tab.page.title()
    tab.screenshot("lesson")
    state = tab.open("?lesson=shadow&step=2&kiosk").until(lambda state: "step 3" in state["title"])
    assert "File" not in state["controls"]


def test_a_bad_link_is_explained_and_a_caption_stays_text(visit):
    tab = visit(400, 240)
    stored = (ROOT / "tests/data/link-version-1.txt").read_text().strip().partition("#")[2]
    for link, cause in [(f"#{stored[:-9]}", "cut short"), ("#link=2&data=AA", "newer"), ("?lesson=shadw", "`shadow`")]:
        assert cause in tab.open(link).until(lambda state: state["notice"])["notice"]
    tab.until(lambda state: state["pictures"])
    tab.screenshot("bad-link")
    markup = "<img src=x onerror=console.error(1)>"
    assert tab.open(f"?scene=grid&title={markup}&caption={markup}").until(lambda _: True)["caption"] == markup
    assert tab.page.locator("img").count() == 1


def test_a_phone_taps_drags_and_pinches(visit):
    tab = visit(**PHONE).open("?scene=schwarzschild")
    before = tab.settled()
    assert before["window"] == [720, 1280] and before["size"][0] == 720
    touch = tab.page.context.new_cdp_session(tab.page)

    def gesture(*stages):
        for kind, fingers in zip(["touchStart", *["touchMove"] * (len(stages) - 1), "touchEnd"], [*stages, []]):
            frames = tab.state["frames"]
            points = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(fingers)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            tab.until(lambda state, frames=frames: state["frames"] > frames)

    gesture([(100, 300)], [(140, 300)], [(200, 320)])
    dragged = tab.until(lambda state: state["scene"] != before["scene"])
    assert distance(dragged) == pytest.approx(distance(before))
    gesture(*[[(180 - gap, 300), (180 + gap, 300)] for gap in (40, 41, 55, 70)])
    tab.until(lambda state: distance(state) < 0.9 * distance(before))
    tab.tap("Controls", "Look")
    state = tab.settled(lambda state: state["size"][1] < 700)
    assert all(left >= 0 and right <= 720 for left, _, right, _ in state["controls"].values())
    tab.screenshot("phone")
    tab.tap("Controls", "Lessons", "The shadow")
    tab.tap("Next step")
    tab.until(lambda state: "step 2" in state["title"])
    tab.screenshot("phone-lesson")


def test_files_are_opened_and_dropped(visit, render, tmp_path):
    def drop(*paths):
        script = """files => {
            const dataTransfer = new DataTransfer();
            for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }"""
        tab.page.evaluate(script, [[path.name, list(path.read_bytes())] for path in paths])

    (stars := tmp_path / "stars.csv").write_text("ra,dec,mag\n10,20,1\n200,-30,2\n")
    (table := tmp_path / "tide.csv").write_text("v,E2.xy\n" + "".join(f"{v},1e-4\n" for v in range(-900, 1, 100)))
    (scene := tmp_path / "mine.toml").write_text("version = 1\ncamera.fov = 77\nsky.panorama = 'art/sky.png'\n")
    Image.new("RGB", (64, 32), (200, 40, 40)).save(panorama := tmp_path / "sky.png")
    tab = visit(400, 300).open("?scene=schwarzschild")
    tab.settled()

    drop(scene)
    tab.until(lambda state: "drop them all together" in (state["notice"] or ""))
    drop(panorama, scene)
    tab.settled(lambda state: state["scene"]["camera"]["fov"] == 77)
    red, green, _ = tab.screenshot("panorama")[60:240].mean(axis=(0, 1))
    assert red > 2 * green
    drop(stars, table)
    tab.until(lambda state: state["scene"]["tide"]["kind"] == "table" and state["scene"]["sky"]["catalogue"])
    assert tab.settled()["notice"] is None

    render("grid", (8, 8))
    with tab.page.expect_file_chooser() as chooser:
        tab.page.keyboard.press("Control+o")
    chooser.value.set_files(tmp_path / "native.png")
    tab.until(lambda state: state["scene"]["sky"]["kind"] == "grid")
    tab.page.evaluate("() => { HTMLInputElement.prototype.showPicker = () => { throw new Error('as Safari does') } }")
    tab.page.keyboard.press("Control+o")
    with tab.page.expect_file_chooser() as chooser:
        tab.page.click("#choice")
    chooser.value.set_files(ROOT / "assets/lessons/shadow.toml")
    tab.until(lambda state: state["caption"])


def test_a_lost_device_comes_back_and_a_hidden_tab_rests(visit):
    tab = visit(400, 226).open("?scene=schwarzschild&present")
    tab.settled()
    before, (worker,) = tab.screenshot("before-loss"), tab.page.workers
    worker.evaluate("""() => {
        const create = GPUDevice.prototype.createCommandEncoder;
        self.encoders = 0;
        GPUDevice.prototype.createCommandEncoder = function (...rest) {
            [self.device, self.encoders] = [this, self.encoders + 1];
            return create.apply(this, rest);
        };
    }""")
    tab.page.mouse.move(100, 100)
    tab.until(lambda _: worker.evaluate("self.encoders"))
    worker.evaluate("self.device.destroy()")
    tab.settled(lambda state: state["screens_replaced"] == 1 and not state["notice"])
    assert_alike(tab.screenshot("after-loss"), before)

    def works():
        encoders = worker.evaluate("self.encoders")
        tab.page.wait_for_timeout(3000)
        return worker.evaluate("self.encoders") > encoders

    tab.page.keyboard.press("Space")
    pictures = tab.until(lambda state: state["playing"])["pictures"]
    tab.until(lambda state: state["pictures"] > pictures + 1)
    tab.set_hidden(True)
    pictures = tab.until(lambda _: not works())["pictures"]
    tab.set_hidden(False)
    tab.until(lambda state: state["pictures"] > pictures + 2)


def test_a_worker_that_breaks_down_is_replaced_and_the_edits_are_kept(visit):
    tab = visit(400, 226).open("?scene=grid&present")
    tab.settled()
    tab.page.keyboard.press("c")
    edited = tab.settled(lambda state: state["scene"]["overlay"]["split"])["scene"]
    tab.page.workers[0].evaluate("postMessage({ crash: 'out of memory' })")
    assert tab.until(lambda state: "started again" in (state["notice"] or ""))["scene"] == edited


def test_in_a_course_page_it_leaves_the_wheel_alone_and_can_fill_the_screen(visit):
    tab = visit(400, 400)
    tab.page.goto(tab.site.replace(FOLDER, "/course"))
    tab.frame = tab.page.frames[1]
    before = tab.settled()
    tab.screenshot("course")
    tab.page.mouse.move(200, 200)
    tab.page.mouse.wheel(0, 40)
    assert tab.until(lambda _: tab.page.evaluate("scrollY") > 0)["scene"] == before["scene"]
    tab.frame.click("#full")
    tab.until(lambda state: state["window"] != before["window"] and tab.page.evaluate("!!document.fullscreenElement"))


@pytest.mark.parametrize("lack", ["delete Navigator.prototype.gpu", "navigator.gpu.requestAdapter = async () => null"])
def test_a_browser_with_no_webgpu_gets_a_picture_and_advice(visit, lack):
    tab = visit(900, 760)
    tab.page.add_init_script(f"if (navigator.gpu) {lack}")
    tab.open().page.wait_for_selector("#trouble")
    text = tab.page.inner_text("#cover")
    assert all(words in text for words in ["needs WebGPU", "What to try", "desktop program", "ESA/Gaia/DPAC"])
    assert tab.page.evaluate("document.images[0].naturalWidth") > 500
    assert not [url for url in tab.requests if "wasm" in url]
    tab.screenshot("no-webgpu")


def test_a_browser_too_old_for_the_page_gets_the_advice_too(visit):
    tab = visit()
    tab.page.route("**/page.js", lambda route: route.fulfill(body="", content_type="text/javascript"))
    tab.open().page.wait_for_selector("#trouble")
    assert "too old" in tab.page.inner_text("#cause")
