// Turns what happens on the canvas into the events of src/viewer/page/input.rs.

// The viewer's shortcuts. Every other key with Ctrl, and the function keys, stay the browser's.
const COMMANDS = ["o", "s", "p", "z", "y", "a"];
const POINTS_A_LINE = 40;
// A press that is no longer is a click, however slowly the viewer draws.
const CLICK_MILLISECONDS = 800;
// The primary, the middle and the secondary button.
const BUTTON_BITS = [1, 4, 2];
const FINGER_PHASES = { pointerdown: "start", pointermove: "move", pointerup: "end", pointercancel: "cancel" };

// Listens until `signal` is aborted.
export function listen(canvas, send, signal) {
  const on = (target, name, handle) => target.addEventListener(name, handle, { signal, passive: false });
  let [held, buttons, pressedAt] = ["", 0, 0];
  const keysDown = new Map();
  const modifiers = ({ altKey: alt, ctrlKey: ctrl, shiftKey: shift, metaKey: meta }) => {
    const now = { kind: "modifiers", alt, ctrl, shift, meta };
    if (held !== (held = JSON.stringify(now))) send(now);
  };

  for (const [name, phase] of Object.entries(FINGER_PHASES)) {
    on(canvas, name, (event) => {
      const place = [event.clientX, event.clientY];
      modifiers(event);
      if (phase === "start") {
        canvas.focus({ preventScroll: true });
        canvas.setPointerCapture(event.pointerId);
        pressedAt = event.timeStamp;
      }
      if (phase === "end" && event.timeStamp - pressedAt < CLICK_MILLISECONDS) send({ kind: "click" });
      if (event.pointerType === "touch") return send({ kind: "finger", place, id: event.pointerId >>> 0, phase });
      send({ kind: "move", place });
      // A second button is pressed and released with no event of its own. A press that began elsewhere is not ours.
      const now = buttons || phase === "start" ? event.buttons : 0;
      BUTTON_BITS.forEach((bit, button) => (now ^ buttons) & bit && send({ kind: "button", place, button, isDown: Boolean(now & bit) }));
      buttons = now;
    });
  }
  on(canvas, "pointerleave", (event) => event.pointerType !== "touch" && send({ kind: "leave" }));
  on(canvas, "contextmenu", (event) => event.preventDefault());
  on(canvas, "wheel", (event) => {
    // Within another page, the wheel scrolls that page until the viewer has been clicked.
    if (top !== self && !(document.hasFocus() && document.activeElement === canvas)) return;
    const scale = [1, POINTS_A_LINE, innerHeight][event.deltaMode];
    event.preventDefault();
    modifiers(event);
    send({ kind: "wheel", points: [event.deltaX * scale, event.deltaY * scale] });
  });

  for (const name of ["keydown", "keyup"]) {
    on(canvas, name, (event) => {
      const isCommand = event.ctrlKey || event.metaKey;
      modifiers(event);
      const isBrowsers = /^F\d/.test(event.key) || event.altKey || isCommand && !COMMANDS.includes(event.key.toLowerCase());
      if (isBrowsers && name === "keydown") return;
      // Tab must be able to leave a frame.
      if (event.key !== "Tab" || top === self) event.preventDefault();
      // A key comes up under another name if Shift has been let go first.
      if (name === "keydown") keysDown.set(event.code, event.key);
      const key = { kind: "key", name: keysDown.get(event.code) ?? event.key, code: event.code, isDown: name === "keydown" };
      send(key);
      // macOS reports no release of a key while Command is held.
      if (event.metaKey) send({ ...key, isDown: false });
    });
  }
  on(document, "paste", (event) => send({ kind: "paste", text: event.clipboardData.getData("text") }));
  on(canvas, "focus", () => send({ kind: "focus", hasFocus: true }));
  on(canvas, "blur", () => send({ kind: "focus", hasFocus: false }));

  on(document, "dragover", (event) => {
    event.preventDefault();
    send({ kind: "hover", hasFiles: event.dataTransfer.types.includes("Files") });
  });
  on(document, "dragleave", () => send({ kind: "hover", hasFiles: false }));
  on(document, "drop", (event) => {
    event.preventDefault();
    send({ kind: "hover", hasFiles: false });
    sendFiles(send, event.dataTransfer.files, false);
  });

  watchCanvas(canvas, send, on, signal);
}

export function sendFiles(send, list, werePicked) {
  const files = [...list];
  send({ kind: "files", names: files.map((file) => file.name), werePicked }, files);
}

function watchCanvas(canvas, send, on, signal) {
  const sizes = new ResizeObserver(([{ contentRect: { width, height }, devicePixelContentBoxSize }]) => {
    const density = devicePixelRatio;
    const near = [width, height].map((side) => Math.round(side * density));
    const exact = devicePixelContentBoxSize?.flatMap(({ inlineSize, blockSize }) => [inlineSize, blockSize]);
    // Safari has no exact size, and an emulated phone has that of the real screen.
    const isExact = exact?.every((side, axis) => Math.abs(side - near[axis]) <= 2);
    send({ kind: "size", pixels: isExact ? exact : near, density });
  });
  sizes.observe(canvas, { box: "devicePixelContentBoxSize" in ResizeObserverEntry.prototype ? "device-pixel-content-box" : "content-box" });

  // A frame that has been scrolled out of sight rests, as a hidden tab does.
  let isInView = true;
  const tellShown = () => send({ kind: "shown", isShown: isInView && !document.hidden });
  const sight = new IntersectionObserver((entries) => {
    isInView = entries.at(-1).isIntersecting;
    tellShown();
  });
  sight.observe(canvas);
  on(document, "visibilitychange", tellShown);
  tellShown();
  signal.addEventListener("abort", () => [sizes, sight].forEach((observer) => observer.disconnect()));
}
