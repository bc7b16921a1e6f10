// Makes cases around WebGPU's boundaries. A case is a list of steps [operation, descriptor], of
// which the last is on trial and the others make its objects. An object goes by its step's index.

import { blockBytes, colorFormats, depthFormats, formats, levelSize, vertexFormats } from './formats.js';
import { below, mostly, near, nudged, oneIn, pick, subset, times } from './random.js';

const names = list => list.map(format => format.name);
const anyFormat = () => pick(pick([[...formats.keys()], [...formats.keys()], names(colorFormats), names(depthFormats)]));
const roundUp = (value, step) => Math.ceil(value / step) * step;
const copies = ['COPY_SRC', 'COPY_DST'];
const textureUsages = [...copies, 'TEXTURE_BINDING', 'STORAGE_BINDING', 'RENDER_ATTACHMENT'];
const anyAspect = () => pick(['all', 'depth-only', 'stencil-only']);

function srgbTwin(format) {
  const twin = format.endsWith('-srgb') ? format.slice(0, -5) : `${format}-srgb`;
  return formats.has(twin) ? twin : format;
}

function buffer(limits) {
  const size = pick([below(64), below(4096), near(limits.maxBufferSize, pick([1, 4]))]);
  const usage = subset([...copies, 'INDEX', 'VERTEX', 'UNIFORM', 'STORAGE', 'INDIRECT']);
  if (size > 4096 || oneIn(3))
    return [['buffer', { size, usage: mostly(usage, []) }]];
  if (oneIn(2))
    return [['buffer', { size: pick([size, size & ~3]), usage, mappedAtCreation: true }]];
  const mappable = pick([['MAP_READ', 'COPY_DST'], ['MAP_WRITE', 'COPY_SRC']]);
  return [['buffer', { size: size & ~3, usage: [...mappable, ...usage.slice(0, below(3))] }]];
}

// A small texture, which WebGPU often accepts.
function smallTexture(usage, format = anyFormat()) {
  const dimension = pick(['1d', '2d', '2d', '2d', '2d', '3d']);
  const [blockWidth, blockHeight] = formats.get(format).block;
  const width = blockWidth * (1 + below(12));
  const height = dimension === '1d' ? 1 : pick([roundUp(width, blockHeight), blockHeight * (1 + below(12))]);
  const texture = { dimension, format, usage, viewFormats: [], sampleCount: 1, mipLevelCount: 1, size: [width, height, 1] };
  if (dimension === '2d' && oneIn(6))
    return { ...texture, sampleCount: 4, usage: [...usage, 'RENDER_ATTACHMENT'] };
  if (dimension === '1d')
    return texture;
  texture.size[2] = pick([1, 1, 2, 6, 7, 12]);
  return { ...texture, mipLevelCount: 1 + below(mostLevels(texture)) };
}

const mostLevels = ({ size, dimension }) => 32 - Math.clz32(Math.max(...size.slice(0, dimension === '3d' ? 3 : 2)));

function texture(limits) {
  const transient = ['TRANSIENT_ATTACHMENT', 'RENDER_ATTACHMENT'];
  const usage = oneIn(10) ? mostly(transient, transient.slice(0, 1), [...transient, pick(textureUsages)])
    : mostly(times(1 + below(2), () => pick(textureUsages)), subset(textureUsages));
  const base = smallTexture(usage);
  const side = limits[`maxTextureDimension${base.dimension.toUpperCase()}`];
  const largest = [side, side, base.dimension === '3d' ? side : limits.maxTextureArrayLayers];
  const steps = [...formats.get(base.format).block, 1];
  const size = base.size.map((length, axis) =>
    mostly(length, nudged(length), length + 1, 0, ...times(4, () => near(largest[axis], steps[axis]))));
  return [['texture', {
    ...base,
    size,
    mipLevelCount: mostly(base.mipLevelCount, near(mostLevels({ ...base, size })), 2, 0),
    sampleCount: mostly(base.sampleCount, 2, 4, 4, 8),
    viewFormats: oneIn(4) ? [mostly(srgbTwin(base.format), anyFormat())] : [],
  }]];
}

// Every format with every single use, so that no cell of the capability table is left to chance.
export const capabilityCases = () => [...formats.values()].flatMap(({ name, block }) => {
  const base = { dimension: '2d', format: name, usage: ['TEXTURE_BINDING'], viewFormats: [],
                 sampleCount: 1, mipLevelCount: 1, size: [...block, 1] };
  return [
    ...textureUsages.map(usage => ({ usage: [usage] })),
    { dimension: '1d' }, { dimension: '3d' }, { viewFormats: [srgbTwin(name)] },
    { sampleCount: 4, usage: ['RENDER_ATTACHMENT'] },
  ].map(change => [['texture', { ...base, ...change }]]);
});

function view() {
  const viewed = smallTexture(mostly(['TEXTURE_BINDING', ...subset(textureUsages)], subset(textureUsages)));
  viewed.viewFormats = subset([srgbTwin(viewed.format)]);
  const layers = viewed.dimension === '2d' ? viewed.size[2] : 1;
  const shapes = viewed.dimension !== '2d' ? [viewed.dimension]
    : ['2d', '2d-array', ...layers >= 6 ? ['cube', 'cube-array'] : []];
  const dimension = mostly(pick(shapes), '1d', '2d', '2d-array', 'cube', 'cube-array', '3d');
  const arrayLayerCount = { '2d-array': 1 + below(layers), 'cube': 6, 'cube-array': pick([6, 12]) }[dimension] ?? 1;
  const baseMipLevel = below(viewed.mipLevelCount);
  const aspect = formats.get(viewed.format).stencil ? anyAspect() : mostly('all', anyAspect());
  return [['texture', viewed], ['view', {
    texture: 0,
    dimension,
    aspect,
    // Left out, it is that of the texture or its aspect.
    format: aspect === 'all' && oneIn(3) ? mostly(srgbTwin(viewed.format), anyFormat()) : undefined,
    baseMipLevel: nudged(baseMipLevel),
    mipLevelCount: nudged(pick([1, viewed.mipLevelCount - baseMipLevel])),
    baseArrayLayer: nudged(pick([0, Math.max(layers - arrayLayerCount, 0)])),
    arrayLayerCount: nudged(arrayLayerCount),
    usage: oneIn(4) ? subset(mostly(viewed.usage, textureUsages)) : [],
    swizzle: mostly('rgba', 'bgra', 'rrr1', 'rgb0'),
  }]];
}

function sampler() {
  const filter = () => pick(['nearest', 'linear', 'linear', 'linear']);
  const addressMode = () => pick(['repeat', 'mirror-repeat', 'clamp-to-edge']);
  const lodMinClamp = mostly(pick([0, 0.5, 4]), -0.25, -1);
  return [['sampler', {
    magFilter: filter(), minFilter: filter(), mipmapFilter: filter(),
    addressModeU: addressMode(), addressModeV: addressMode(), addressModeW: addressMode(),
    lodMinClamp,
    lodMaxClamp: mostly(pick([lodMinClamp, 32, 1000]), lodMinClamp - 0.25),
    maxAnisotropy: mostly(pick([1, 1, 2, 16]), 0, 17),
    compare: pick([undefined, 'never', 'less', 'greater', 'always']),
  }]];
}

// Vulkan's layouts do not say how a resource is accessed, so each takes a way that WebGPU allows.
const resources = Object.entries({
  maxUniformBuffersPerShaderStage: { buffer: { type: 'uniform' } },
  maxStorageBuffersPerShaderStage: { buffer: { type: 'read-only-storage' } },
  maxDynamicUniformBuffersPerPipelineLayout: { buffer: { type: 'uniform', hasDynamicOffset: true } },
  maxDynamicStorageBuffersPerPipelineLayout: { buffer: { type: 'read-only-storage', hasDynamicOffset: true } },
  maxSamplersPerShaderStage: { sampler: {} },
  maxSampledTexturesPerShaderStage: { texture: {} },
  maxStorageTexturesPerShaderStage: { storageTexture: { access: 'read-only', format: 'r32float' } },
});

// About as many entries of one type as fit, and a few of others.
function crowdedEntries(limits) {
  const [limit, resource] = pick(resources);
  const stages = ['VERTEX', 'FRAGMENT', 'COMPUTE'];
  const stage = pick(stages);
  const crowd = times(near(limits[limit]), () => ({ ...resource, visibility: [stage, ...subset(stages)] }));
  const others = times(below(3), () => ({ ...pick(resources)[1], visibility: subset(stages) }));
  return [...crowd, ...others].map((entry, binding) => ({ ...entry, binding }));
}

function bindGroupLayout(limits) {
  const entries = crowdedEntries(limits);
  entries[0].binding = mostly(0, 1, limits.maxBindingsPerBindGroup - 1, limits.maxBindingsPerBindGroup);
  return [['bindGroupLayout', { entries }]];
}

function pipelineLayout(limits) {
  const groups = times(mostly(2 + below(3), limits.maxBindGroups + 1), () => []);
  for (const entry of crowdedEntries(limits))
    pick(groups).push(entry);
  return [
    ...groups.map(entries => ['bindGroupLayout', { entries }]),
    ['pipelineLayout', { immediateSize: oneIn(4) ? near(limits.maxImmediateSize, pick([2, 4])) : 0 }],
  ];
}

function bindGroup(limits) {
  const [Type, type] = pick([['Uniform', 'uniform'], ['Storage', 'read-only-storage']]);
  const alignment = limits[`min${Type}BufferOffsetAlignment`];
  const offset = nudged(alignment * below(3), pick([4, alignment / 2]));
  const size = oneIn(3) ? near(limits[`max${Type}BufferBindingSize`], 4) : nudged(4 * below(16), 2);
  return [
    ['buffer', { size: nudged(offset + size, 4), usage: mostly([Type.toUpperCase()], ['UNIFORM'], ['STORAGE']) }],
    ['bindGroupLayout', { entries: [{ binding: 0, visibility: ['COMPUTE'], buffer: { type } }] }],
    ['bindGroup', { buffer: 0, layout: 1, offset, size }],
  ];
}

const copyUsage = needed => mostly(copies, [needed], copies.filter(usage => usage !== needed));

function bufferCopy() {
  const [size, sourceOffset, destinationOffset] = [1 + below(16), below(16), below(16)]
    .map(words => nudged(4 * words, pick([1, 2, 4])));
  const holding = (offset, usage) => ['buffer', { size: nudged(offset + size), usage: copyUsage(usage) }];
  if (oneIn(4))
    return [holding(sourceOffset, 'COPY_DST'), ['clearBuffer', { buffer: 0, offset: sourceOffset, size }]];
  return [
    holding(sourceOffset, 'COPY_SRC'),
    holding(destinationOffset, 'COPY_DST'),
    ['copyBufferToBuffer', { source: 0, destination: mostly(1, 0), sourceOffset, destinationOffset, size }],
  ];
}

// A box of whole blocks inside a level, or nearly.
function copiedBox(texture) {
  const { block, depth, stencil } = formats.get(texture.format);
  const mipLevel = below(texture.mipLevelCount);
  const whole = (depth || stencil || texture.sampleCount > 1) ? !oneIn(6) : oneIn(4);
  const origin = [], size = [];
  levelSize(texture, mipLevel, true).forEach((length, axis) => {
    const step = block[axis] ?? 1;
    const spoil = value => oneIn(3) ? nudged(value, pick([1, step])) : value;
    const start = whole && axis < 2 ? 0 : step * below(length / step);
    origin.push(spoil(start));
    size.push(spoil(whole || oneIn(2) ? length - start : step));
  });
  return { mipLevel: oneIn(30) ? texture.mipLevelCount : mipLevel, origin, size };
}

function texelCopy() {
  const upload = oneIn(2);
  const texture = smallTexture(copyUsage(upload ? 'COPY_DST' : 'COPY_SRC'));
  const { block, depth, stencil } = formats.get(texture.format);
  const aspect = depth || stencil ? anyAspect() : mostly('all', 'all', anyAspect());
  const { size, ...place } = copiedBox(texture);
  const bytes = blockBytes(texture.format, aspect);
  const rowBytes = Math.ceil(size[0] / block[0]) * bytes;
  const rows = Math.ceil(size[1] / block[1]);
  const layout = { offset: nudged(Math.max(bytes, 4) * below(4), pick([1, 2, bytes])) };
  // An app that copies one row has no reason to give a pitch.
  if (rows > 1 || size[2] > 1) {
    layout.bytesPerRow = mostly(roundUp(rowBytes, 256), rowBytes, 128, 256, 512) || 256;
    layout.rowsPerImage = nudged(rows) || 1;
  }
  const end = layout.offset + rowBytes +
    (layout.bytesPerRow ?? 0) * ((layout.rowsPerImage ?? 0) * (size[2] - 1) + rows - 1);
  return [
    ['texture', texture],
    ['buffer', { size: Math.max(nudged(end), 1), usage: copyUsage(upload ? 'COPY_SRC' : 'COPY_DST') }],
    [upload ? 'copyBufferToTexture' : 'copyTextureToBuffer',
     { image: { texture: 0, aspect, ...place }, bytes: { buffer: 1, ...layout }, size }],
  ];
}

function textureCopy() {
  const source = smallTexture(copyUsage('COPY_SRC'));
  const format = mostly(pick([source.format, srgbTwin(source.format)]), anyFormat());
  const usage = copyUsage('COPY_DST');
  const destination = oneIn(5) ? smallTexture(usage, format)
    : { ...source, format, usage: [...usage, ...source.usage.filter(name => name === 'RENDER_ATTACHMENT')] };
  const { size, ...from } = copiedBox(source);
  const to = oneIn(3) ? { mipLevel: below(destination.mipLevelCount), origin: [0, 0, below(2)] } : from;
  const aspect = formats.get(format).stencil ? pick(['all', anyAspect()]) : mostly('all', 'all', anyAspect());
  return [['texture', source], ['texture', destination], ['copyTextureToTexture', {
    source: { texture: 0, aspect, ...from },
    destination: { texture: oneIn(6) ? 0 : 1, aspect, ...to },
    size,
  }]];
}

function vertexLayout(limits) {
  const buffers = times(mostly(1 + below(3), near(limits.maxVertexBuffers)), () =>
    ({ arrayStride: pick([0, 16, 20, 64]), stepMode: pick(['vertex', 'instance']), attributes: [] }));
  const longest = limits.maxVertexBufferArrayStride;
  const odd = pick(buffers);
  odd.arrayStride = oneIn(3) ? pick([near(longest, 4), near(16, 2)]) : odd.arrayStride;
  const attributes = times(mostly(1 + below(4), near(limits.maxVertexAttributes)), shaderLocation => {
    const { arrayStride, attributes } = pick(buffers);
    const format = pick([...vertexFormats.keys()]);
    const last = Math.max((arrayStride || longest) - vertexFormats.get(format).bytes, 0);
    attributes.push({ shaderLocation, format, offset: pick([0, last]) });
    return attributes.at(-1);
  });
  const first = attributes[0];
  first.offset = oneIn(3) ? near(first.offset, pick([1, 2, 4])) : first.offset;
  first.shaderLocation = mostly(0, 1, limits.maxVertexAttributes - 1, limits.maxVertexAttributes);
  return [['renderPipeline', { buffers, targets: [{ format: 'rgba8unorm' }], sampleCount: 1 }]];
}

function colorTargets() {
  const targets = times(pick([1, 1, 2, 4, 6, 8]), () => ({ format: pick(names(colorFormats)), blend: oneIn(5) }));
  return [['renderPipeline', { buffers: [], targets, sampleCount: mostly(pick([1, 1, 4]), 2, 8) }]];
}

export const generators = {
  buffer, texture, view, sampler, bindGroupLayout, pipelineLayout, bindGroup,
  bufferCopy, texelCopy, textureCopy, vertexLayout, colorTargets,
};
