// Gets Dawn's verdict on a case.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const { create, globals } = await import(pathToFileURL(resolve('node_modules/webgpu/index.js')));
const { GPUBufferUsage, GPUTextureUsage, GPUShaderStage } = globals;

const bits = (values, names) => names.reduce((all, name) => all | values[name], 0);
const shaders = `@vertex fn vertex() -> @builtin(position) vec4f { return vec4f(); }
                 @fragment fn fragment() {}`;

// Dawn crashes if one of these is collected while its devices live.
const instances = [];

export async function requestAdapter(backend) {
  instances.push(create([`backend=${backend}`]));
  const adapter = await instances.at(-1).requestAdapter();
  if (!adapter)
    throw new Error(`Dawn has no adapter with backend=${backend}`);
  return adapter;
}

function operationsOf(device, module, objects) {
  const encode = record => {
    const encoder = device.createCommandEncoder();
    record(encoder);
    return encoder.finish();
  };
  const ofTexture = place => ({ ...place, texture: objects[place.texture] });
  const ofBuffer = place => ({ ...place, buffer: objects[place.buffer] });
  return {
    buffer: d => device.createBuffer({ ...d, usage: bits(GPUBufferUsage, d.usage) }),
    texture: d => device.createTexture({ ...d, usage: bits(GPUTextureUsage, d.usage) }),
    view: d => objects[d.texture].createView({ ...d, usage: bits(GPUTextureUsage, d.usage) }),
    sampler: d => device.createSampler(d),
    bindGroupLayout: d => device.createBindGroupLayout({
      entries: d.entries.map(entry => ({ ...entry, visibility: bits(GPUShaderStage, entry.visibility) })),
    }),
    pipelineLayout: d => device.createPipelineLayout({ ...d, bindGroupLayouts: objects }),
    bindGroup: d => device.createBindGroup({
      layout: objects[d.layout],
      entries: [{ binding: 0, resource: ofBuffer(d) }],
    }),
    clearBuffer: d => encode(encoder => encoder.clearBuffer(objects[d.buffer], d.offset, d.size)),
    copyBufferToBuffer: d => encode(encoder => encoder.copyBufferToBuffer(
      objects[d.source], d.sourceOffset, objects[d.destination], d.destinationOffset, d.size)),
    copyBufferToTexture: d =>
      encode(encoder => encoder.copyBufferToTexture(ofBuffer(d.bytes), ofTexture(d.image), d.size)),
    copyTextureToBuffer: d =>
      encode(encoder => encoder.copyTextureToBuffer(ofTexture(d.image), ofBuffer(d.bytes), d.size)),
    copyTextureToTexture: d =>
      encode(encoder => encoder.copyTextureToTexture(ofTexture(d.source), ofTexture(d.destination), d.size)),
    renderPipeline: d => device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts: [] }),
      vertex: { module, buffers: d.buffers },
      multisample: { count: d.sampleCount },
      fragment: {
        module,
        targets: d.targets.map(({ format, blend }) =>
          ({ format, writeMask: 0, blend: blend ? { color: {}, alpha: {} } : undefined })),
      },
    }),
  };
}

// WebGPU refuses some descriptors by an exception, and the rest by an error in a scope.
async function errorOf(device, action) {
  let thrown;
  device.pushErrorScope('validation');
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  const error = await device.popErrorScope() ?? thrown;
  return error ? error.message.split('\n')[0] : '';
}

// The null backend frees a buffer's memory only when its wrapper is collected.
let uncollectedBytes = 0;
function collectBuffers(steps) {
  for (const [name, { size }] of steps)
    uncollectedBytes += name === 'buffer' ? size : 0;
  if (uncollectedBytes > 2 ** 30) {
    globalThis.gc();
    uncollectedBytes = 0;
  }
}

// The judge gives Dawn's message, '' for an accepted case, or undefined if the objects that the
// case needs were refused.
export function judgeOn(device) {
  const module = device.createShaderModule({ code: shaders });
  return async steps => {
    collectBuffers(steps);
    const objects = [];
    const operations = operationsOf(device, module, objects);
    const run = some => errorOf(device, () => some.forEach(([name, d]) => objects.push(operations[name](d))));
    const prepared = steps.length === 1 || !await run(steps.slice(0, -1));
    const verdict = prepared ? await run(steps.slice(-1)) : undefined;
    objects.forEach(object => object.destroy?.());
    return verdict;
  };
}
