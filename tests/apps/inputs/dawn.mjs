// A compute pass makes vertices and draw arguments, and a multisampled pass draws them.
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const library = `${process.env.TEST_TOOLS}/dawn/node_modules/webgpu/index.js`;
const { create, globals } = await import(pathToFileURL(library));
const { GPUBufferUsage: Buffers, GPUTextureUsage: Textures, GPUMapMode } = globals;
const size = 128;

// Dawn crashes if this is collected while its device lives.
globalThis.instance = create(['backend=vulkan']);
const device = await (await globalThis.instance.requestAdapter()).requestDevice();
device.pushErrorScope('validation');

const module = device.createShaderModule({ code: `
  @group(0) @binding(0) var<storage, read_write> corners: array<vec4f>;
  @group(0) @binding(1) var<storage, read_write> arguments: vec4u;
  @compute @workgroup_size(24) fn place(@builtin(local_invocation_index) i: u32) {
    let angle = f32(i) * 2.4;
    corners[i] = vec4f(cos(angle), sin(angle), f32(i % 7) / 7, 1);
    if (i == 0) { arguments = vec4u(24, 1, 0, 0); }
  }
  struct Corner { @builtin(position) position: vec4f, @location(0) tint: vec4f }
  @vertex fn vertex(@location(0) at: vec4f) -> Corner { return Corner(at, abs(at)); }
  @fragment fn fragment(corner: Corner) -> @location(0) vec4f { return corner.tint; }` });

const buffer = (bytes, usage) => device.createBuffer({ size: bytes, usage });
const target = (format, sampleCount) => device.createTexture({
  size: [size, size], format, sampleCount, usage: Textures.RENDER_ATTACHMENT | Textures.COPY_SRC,
});
const corners = buffer(24 * 16, Buffers.STORAGE | Buffers.VERTEX);
const drawArguments = buffer(16, Buffers.STORAGE | Buffers.INDIRECT);
const pixels = buffer(size * size * 4, Buffers.COPY_DST | Buffers.MAP_READ);
const picture = target('rgba8unorm', 1);
const encoder = device.createCommandEncoder();

const place = device.createComputePipeline({ layout: 'auto', compute: { module } });
const compute = encoder.beginComputePass();
compute.setPipeline(place);
compute.setBindGroup(0, device.createBindGroup({
  layout: place.getBindGroupLayout(0),
  entries: [corners, drawArguments].map((buffer, binding) => ({ binding, resource: { buffer } })),
}));
compute.dispatchWorkgroups(1);
compute.end();

const render = encoder.beginRenderPass({
  colorAttachments: [{
    view: target('rgba8unorm', 4).createView(), resolveTarget: picture.createView(),
    loadOp: 'clear', storeOp: 'discard',
  }],
  depthStencilAttachment: {
    view: target('depth32float', 4).createView(),
    depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'discard',
  },
});
render.setPipeline(device.createRenderPipeline({
  layout: 'auto',
  vertex: {
    module,
    buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x4' }] }],
  },
  fragment: { module, targets: [{ format: 'rgba8unorm' }] },
  depthStencil: { format: 'depth32float', depthWriteEnabled: true, depthCompare: 'less' },
  multisample: { count: 4 },
}));
render.setVertexBuffer(0, corners);
render.drawIndirect(drawArguments, 0);
render.end();

encoder.copyTextureToBuffer({ texture: picture }, { buffer: pixels, bytesPerRow: size * 4 }, [size, size]);
device.queue.submit([encoder.finish()]);
const error = await device.popErrorScope();
if (error)
  throw new Error(error.message);

await pixels.mapAsync(GPUMapMode.READ);
const rgb = new Uint8Array(pixels.getMappedRange()).filter((_, i) => i % 4 < 3);
writeFileSync('triangles.ppm', Buffer.concat([Buffer.from(`P6 ${size} ${size} 255\n`), rgb]));
device.destroy();
process.exit(0);
