// What the WebAssembly module asks of its worker.

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, Math.min(milliseconds, 2 ** 30)));

export const tell = (message) => postMessage(JSON.parse(message));

// A browser may hold back the frames of a page that is covered, and the viewer must still hear of that.
export const nextFrame = () => Promise.race([new Promise((resolve) => self.requestAnimationFrame(resolve)), sleep(250)]);

export function download(name, bytes) {
  postMessage({ download: new File([bytes], name, { type: "application/octet-stream" }) });
}

// For each device, the pipelines that have been compiled ahead, by their labels.
const compiled = new WeakMap();

// wgpu has only the call that compiles at once, so that call is given the pipeline that is ready.
export async function adopt(device) {
  const ready = new Map();
  const create = device.createComputePipeline.bind(device);
  compiled.set(device, ready);
  device.createComputePipeline = (descriptor) => ready.get(descriptor.label) ?? create(descriptor);
  device.lost.then(() => dispatchEvent(new Event("devicelost")));

  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ });
  let shortest = 0.1;
  for (let trip = 0; trip < 4; trip++) {
    const started = performance.now();
    await buffer.mapAsync(GPUMapMode.READ).catch(() => {});
    shortest = Math.min(shortest, (performance.now() - started) / 1000);
    buffer.unmap();
  }
  return shortest;
}

export async function compileAhead(device, label, code) {
  postMessage({ isCompiling: true });
  try {
    const compute = { module: device.createShaderModule({ label, code }) };
    compiled.get(device).set(label, await device.createComputePipelineAsync({ label, layout: "auto", compute }));
  } catch {
    // wgpu's own attempt then meets the same fault, and reports it.
  }
  postMessage({ isCompiling: false });
}
