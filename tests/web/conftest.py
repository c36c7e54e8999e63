"""A plain web host for the built site, and headless Chromium with its software WebGPU."""

import http.server
import io
import os
import shutil
import subprocess
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
FOLDER = "/school/physics/"
WEBGPU = [
    "--enable-unsafe-webgpu",
    "--enable-features=Vulkan",
    "--use-webgpu-adapter=swiftshader",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--disable-gpu-watchdog",
]
# The browser sees the one local host, and resolves no names.
OFFLINE = ["--no-proxy-server", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
PATIENCE = int(os.environ.get("PATIENCE", "400"))


class Host(http.server.SimpleHTTPRequestHandler):
    def translate_path(self, path):
        if path.startswith("/course"):
            return str(Path(__file__).parent / "course.html")
        self.directory = str(TARGET / "web")
        return super().translate_path(path.removeprefix(FOLDER)) if path.startswith(FOLDER) else ""

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site():
    assert (TARGET / "web" / "index.html").is_file(), "build the site first, with scripts/web"
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Host) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{FOLDER}"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    program = shutil.which("chromium")
    assert program, "these tests need chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=WEBGPU + OFFLINE)


class Visit:
    """One tab. It finds the viewer's controls by their names, in the page's journal."""

    def __init__(self, context, site):
        self.page, self.site, self.errors, self.requests = context.new_page(), site, [], []
        self.frame = self.page.main_frame
        self.page.set_default_timeout(PATIENCE * 1000)
        context.on("console", lambda line: line.type in ("error", "warning") and self.errors.append(line.text))
        context.on("weberror", lambda error: self.errors.append(str(error.error)))
        context.on("request", lambda request: self.requests.append(request.url))

    def open(self, link=""):
        query, _, fragment = link.removeprefix(self.site).removeprefix("?").partition("#")
        self.page.goto("about:blank")
        self.page.goto(f"{self.site}?journal&{query}#{fragment}")
        return self

    @property
    def state(self):
        return self.frame.evaluate("window.journal")

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not ((state := self.state) and holds(state)):
            assert not self.frame.is_visible("#trouble"), self.frame.inner_text("#cause")
            assert time.monotonic() < deadline and not self.errors, (self.errors, state)
            self.page.wait_for_timeout(50)
        return state

    def settled(self, holds=lambda _: True):
        return self.until(lambda state: state["settled"] and holds(state))

    def place(self, name, across=0.5, down=0.5):
        """Waits until the control has stopped moving, as a menu does in its first frames."""
        sides = None
        while sides != (sides := self.until(lambda state: name in state["controls"])["controls"][name]):
            self.page.wait_for_timeout(300)
        left, top, right, bottom = np.array(sides) / self.page.evaluate("devicePixelRatio")
        return float(left + (right - left) * across), float(top + (bottom - top) * down)

    def click(self, *names):
        for name in names:
            self.page.mouse.click(*self.place(name))

    def tap(self, *names):
        for name in names:
            self.page.touchscreen.tap(*self.place(name))

    def set_hidden(self, is_hidden):
        script = "value => Object.defineProperty(document, 'hidden', { value, configurable: true })"
        self.page.evaluate(script + " && document.dispatchEvent(new Event('visibilitychange'))", is_hidden)

    def screenshot(self, name):
        """Also keeps it in target/web-screenshots, for a person to look at."""
        self.page.wait_for_timeout(500)
        png = self.page.screenshot(path=TARGET / "web-screenshots" / f"{name}.png")
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=float)


@pytest.fixture
def visit(browser, site):
    """Opens tabs, and afterwards checks that none logged a fault or asked anything of another host."""
    visits = []

    def new(width=720, height=450, **options):
        permissions = ["clipboard-read", "clipboard-write"]
        context = browser.new_context(viewport={"width": width, "height": height}, permissions=permissions, **options)
        visits.append(Visit(context, site))
        return visits[-1]

    yield new
    for each in visits:
        each.page.context.close()
    host = site.removesuffix(FOLDER)
    assert [each.errors for each in visits if each.errors] == []
    assert [url for each in visits for url in each.requests if not url.removeprefix("blob:").startswith(host)] == []


@pytest.fixture
def render(tmp_path):
    """The desktop program's picture of a scene or a link."""

    def run(scene, size):
        output = tmp_path / "native.png"
        flags = ["--backend", "cpu", "--size", "{}x{}".format(*size), "-o", output]
        subprocess.run([TARGET / "release" / "tidelens", "render", scene, *flags], check=True, capture_output=True)
        return np.asarray(Image.open(output).convert("RGB"), dtype=float)

    return run
