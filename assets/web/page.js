// The page round the viewer: it starts the worker, and does for it what only a page can.

import { listen, sendFiles } from "./input.js";

window.hasStarted = true;

// So many in quick succession are the last.
const MOST_RESTARTS = 2;
const QUICK_MILLISECONDS = 120_000;
const find = (selector) => document.querySelector(selector);
const keepsJournal = new URLSearchParams(location.search).has("journal");

let send = () => {};
let stop = () => {};
let status = {};
// Where a new worker starts: at the last picture that was finished, or for a kiosk at its beginning.
let lastAddress = location.href;
let restarts = [];
let shaders = 0;
let busyTimer, restingTimer;

function showTrouble(title, cause) {
  stop();
  find("#trouble h2").textContent = title;
  find("#cause").textContent = cause;
  find("#cover").hidden = find("#trouble").hidden = false;
  find("#loading").hidden = find("#busy").hidden = true;
}

function showStage(text, share) {
  find("#stage").textContent = text;
  if (share === undefined) find("progress").removeAttribute("value");
  else find("progress").value = share;
}

// A browser may refuse, as in a frame that has not been allowed it. The viewer then fills the page.
function setFullScreen(isOn) {
  if (isOn === Boolean(document.fullscreenElement)) return;
  (isOn ? document.documentElement.requestFullscreen?.() : document.exitFullscreen())?.catch(() => {});
}

// Whether the panels come back when full screen ends. They do not if the link asked to present.
let hadPanels = false;

const answers = {
  loading({ loaded, total }) {
    if (loaded === total) showStage("Preparing the sky…");
    else showStage(`Loading… ${(loaded / 1e6).toFixed(1)} MB`, loaded < total ? loaded / total : undefined);
  },
  isCompiling(isCompiling) {
    clearTimeout(busyTimer);
    if (!status.hasPicture) return showStage(`Compiling shader ${(shaders += isCompiling)} for your GPU…`);
    busyTimer = setTimeout(() => (find("#busy").hidden = !isCompiling), isCompiling ? 300 : 50);
  },
  status(next) {
    if (status.hasPicture && next.presents !== status.presents) setFullScreen(next.presents);
    if (next.hasPicture && !status.hasPicture && top === self) find("canvas").focus();
    hadPanels ||= !next.presents;
    status = next;
    document.title = status.title;
    find("canvas").style.cursor = status.cursor;
    find("#cover").hidden = status.hasPicture;
    find("#full").hidden = !status.presents || !(hadPanels || document.fullscreenEnabled);
  },
  address(address) {
    if (address && !/[?#&]kiosk/.test(location.href)) lastAddress = address;
  },
  async copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      send({ kind: "notice", text: "Copied. The link opens this very view.", isFault: false });
    } catch {
      find("#link input").value = text;
      find("#link").showModal();
      find("#link input").select();
    }
  },
  pick(extensions) {
    // Phones grey out the extensions that they do not know.
    const accept = matchMedia("(pointer: coarse)").matches ? "" : extensions.map((name) => `.${name}`).join();
    try {
      Object.assign(find("#files"), { accept, value: "" }).showPicker();
    } catch {
      // Safari opens its dialog only within a real click, which is over by the time the worker asks.
      find("#choose").showModal();
    }
  },
  download(file) {
    const href = URL.createObjectURL(file);
    Object.assign(document.createElement("a"), { href, download: file.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
  failure(cause) {
    showTrouble("The viewer cannot run here", cause);
  },
  crash(cause) {
    restarts = [...restarts.filter((time) => Date.now() - time < QUICK_MILLISECONDS), Date.now()];
    if (restarts.length > MOST_RESTARTS) return showTrouble("The viewer has broken down", cause);
    start(lastAddress);
    send({ kind: "notice", text: "The viewer broke down, perhaps for lack of memory, and has started again." });
  },
  state(state) {
    window.journal = { ...state, frames: (window.journal?.frames ?? 0) + 1 };
  },
};

function start(address) {
  stop();
  // A canvas can be handed to a worker only once.
  const canvas = find("canvas").cloneNode();
  find("canvas").replaceWith(canvas);
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const listening = new AbortController();
  const { signal } = listening;
  worker.addEventListener("message", ({ data }) => Object.keys(data).forEach((key) => answers[key](data[key])), { signal });
  worker.addEventListener("error", ({ message }) => answers.crash(message ?? "Its files could not be loaded."), { signal });
  send = (event, files) => worker.postMessage({ event, files });
  stop = () => (listening.abort(), worker.terminate());
  status = {};

  const isTouched = matchMedia("(pointer: coarse)").matches;
  const page = { address, isTouched, isModest: isTouched || navigator.deviceMemory <= 4 };
  const offscreen = canvas.transferControlToOffscreen();
  worker.postMessage({ start: { canvas: offscreen, page, journal: keepsJournal } }, [offscreen]);
  listen(canvas, send, signal);
}

async function whyNoWebGpu() {
  if (!isSecureContext) return "Browsers offer it only to pages whose address begins with https://.";
  if (!navigator.gpu) return "This browser does not have it, or it is turned off.";
  const adapter = await navigator.gpu.requestAdapter().catch(() => null);
  return adapter ? null : "This browser has it, but offers it for none of this machine's graphics.";
}

find("#files").addEventListener("change", ({ target }) => sendFiles(send, target.files, true));
find("#full").addEventListener("click", () => {
  if (hadPanels) send({ kind: "present", isOn: false });
  else setFullScreen(!document.fullscreenElement);
  find("canvas").focus();
});
find("#reload").addEventListener("click", (event) => (event.preventDefault(), location.reload()));
find("#choice").addEventListener("click", () => find("#files").click());
for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", () => find("canvas").focus());
// A link that presents has no panels to put away, so there the key only fills the screen.
addEventListener("keydown", (event) => {
  if (event.key !== "f" || event.ctrlKey || event.metaKey || hadPanels) return;
  event.stopPropagation();
  setFullScreen(!document.fullscreenElement);
}, { capture: true });
document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement && hadPanels) send({ kind: "present", isOn: false });
});
for (const name of ["pointermove", "pointerdown"]) {
  addEventListener(name, () => {
    find("#full").classList.remove("resting");
    clearTimeout(restingTimer);
    restingTimer = setTimeout(() => find("#full").classList.add("resting"), 2500);
  });
}
addEventListener("hashchange", () => location.reload());
if (document.documentElement.dataset.source) find("#source").href = document.documentElement.dataset.source;

const cause = await whyNoWebGpu();
if (cause) showTrouble("This viewer needs WebGPU", cause);
else {
  try {
    start(location.href);
  } catch (error) {
    answers.failure(error.message);
  }
}
