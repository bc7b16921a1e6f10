// Says in Vulkan what a step says in WebGPU, as a line for layer_verdicts.c. It judges nothing.

import { readFileSync } from 'node:fs';
import { blockBytes, formats, levelSize, vertexFormats } from './formats.js';

const enums = new Map();

export function readEnums(header) {
  for (const [, name, value] of readFileSync(header, 'utf8').matchAll(/^ +VK_(\w+) = (\w+),$/gm))
    enums.set(name, Number(value));
}

function vk(name) {
  if (!enums.has(name))
    throw new Error(`Vulkan has no VK_${name}`);
  return enums.get(name);
}

const upper = name => name.toUpperCase().replaceAll('-', '_');
const flags = (prefix, names) => names.reduce((all, name) => all | vk(`${prefix}_${name}_BIT`), 0);
const counted = (list, describe) => [list.length, list.map(describe)];
const format = name => vk(`FORMAT_${formats.get(name).vulkan}`);
const transfers = { COPY_SRC: 'TRANSFER_SRC', COPY_DST: 'TRANSFER_DST' };

function imageUsage(usage, formatName) {
  const { depth, stencil } = formats.get(formatName);
  const renamed = {
    ...transfers, TEXTURE_BINDING: 'SAMPLED', STORAGE_BINDING: 'STORAGE',
    RENDER_ATTACHMENT: depth || stencil ? 'DEPTH_STENCIL_ATTACHMENT' : 'COLOR_ATTACHMENT',
  };
  return flags('IMAGE_USAGE', usage.map(name => renamed[name] ?? name));
}

function aspects(aspect, formatName) {
  const present = ['depth', 'stencil'].filter(name => formats.get(formatName)[name]);
  const all = present.length ? present : ['color'];
  return flags('IMAGE_ASPECT', (aspect === 'all' ? all : [aspect.replace('-only', '')]).map(upper));
}

function descriptorType({ buffer, sampler, texture }) {
  const name = buffer ? `${buffer.type === 'uniform' ? 'UNIFORM' : 'STORAGE'}_BUFFER`
    : sampler ? 'SAMPLER' : texture ? 'SAMPLED_IMAGE' : 'STORAGE_IMAGE';
  return vk(`DESCRIPTOR_TYPE_${name}${buffer?.hasDynamicOffset ? '_DYNAMIC' : ''}`);
}

// Vulkan counts layers apart from depth.
function imagePlace({ texture, aspect, mipLevel, origin: [x, y, z] }, size, made) {
  const { dimension, format } = made[texture];
  const [firstLayer, layers, slice] = dimension === '3d' ? [0, 1, z] : [z, size[2], 0];
  return [texture, aspects(aspect, format), mipLevel, firstLayer, layers, x, y, slice];
}

// Where a WebGPU copy ends with the last block of a level, a Vulkan one ends with its last texel.
function extent({ texture, mipLevel, origin }, size, made, hasDepth) {
  const [texels, blocks] = [false, true].map(physical => levelSize(made[texture], mipLevel, physical));
  const clip = axis => size[axis] && origin[axis] + size[axis] === blocks[axis]
    ? Math.max(texels[axis] - origin[axis], 0) : size[axis];
  return [clip(0), clip(1), hasDepth ? size[2] : 1];
}

function texelCopy({ image, bytes, size }, made) {
  const { format, dimension } = made[image.texture];
  const { block } = formats.get(format);
  return [
    bytes.buffer, bytes.offset,
    (bytes.bytesPerRow ?? 0) / blockBytes(format, image.aspect) * block[0], (bytes.rowsPerImage ?? 0) * block[1],
    imagePlace(image, size, made), extent(image, size, made, dimension === '3d'),
  ];
}

const translations = {
  // A mappable buffer is mapped twice, since the first time counts as mappedAtCreation.
  buffer({ size, usage, mappedAtCreation }) {
    const others = usage.filter(name => !name.startsWith('MAP_'));
    const maps = others.length < usage.length ? 2 : mappedAtCreation ? 1 : 0;
    return [size, flags('BUFFER_USAGE', others.map(name => transfers[name] ?? `${name}_BUFFER`)), maps];
  },
  texture(d) {
    const [width, height, third] = d.size;
    const [depth, layers] = d.dimension === '3d' ? [third, 1] : [1, third];
    const cube = d.dimension === '2d' && width === height && layers >= 6 && d.sampleCount === 1;
    return [
      flags('IMAGE_CREATE', [cube && 'CUBE_COMPATIBLE', d.viewFormats.length && 'MUTABLE_FORMAT'].filter(Boolean)),
      vk(`IMAGE_TYPE_${upper(d.dimension)}`), format(d.format), width, height, depth,
      d.mipLevelCount, layers, d.sampleCount, imageUsage(d.usage, d.format),
      counted(d.viewFormats.length ? [d.format, ...d.viewFormats] : [], format),
    ];
  },
  view(d, made) {
    const own = made[d.texture].format;
    return [
      d.texture, vk(`IMAGE_VIEW_TYPE_${upper(d.dimension)}`), format(d.format ?? own),
      [...d.swizzle].map(letter => vk(`COMPONENT_SWIZZLE_${['ZERO', 'ONE'][letter] ?? upper(letter)}`)),
      aspects(d.aspect, own), d.baseMipLevel, d.mipLevelCount, d.baseArrayLayer, d.arrayLayerCount,
      imageUsage(d.usage, own),
    ];
  },
  sampler: d => [
    [d.magFilter, d.minFilter].map(filter => vk(`FILTER_${upper(filter)}`)),
    vk(`SAMPLER_MIPMAP_MODE_${upper(d.mipmapFilter)}`),
    [d.addressModeU, d.addressModeV, d.addressModeW]
      .map(mode => vk(`SAMPLER_ADDRESS_MODE_${upper(mode.replace('mirror', 'mirrored'))}`)),
    Number(d.maxAnisotropy !== 1), d.maxAnisotropy,
    Number(Boolean(d.compare)), vk(`COMPARE_OP_${upper(d.compare ?? 'never')}`),
    d.lodMinClamp, d.lodMaxClamp,
  ],
  bindGroupLayout: d =>
    counted(d.entries, entry => [entry.binding, descriptorType(entry), flags('SHADER_STAGE', entry.visibility)]),
  pipelineLayout: d => [d.immediateSize],
  bindGroup: (d, made) => [d.layout, descriptorType(made[d.layout].entries[0]), d.buffer, d.offset, d.size],
  clearBuffer: d => [d.buffer, d.offset, d.size],
  copyBufferToBuffer: d => [d.source, d.destination, d.sourceOffset, d.destinationOffset, d.size],
  copyBufferToTexture: texelCopy,
  copyTextureToBuffer: texelCopy,
  copyTextureToTexture: ({ source, destination, size }, made) => [
    imagePlace(source, size, made), imagePlace(destination, size, made),
    extent(source, size, made, [source, destination].some(({ texture }) => made[texture].dimension === '3d')),
  ],
  renderPipeline: d => [
    d.sampleCount,
    counted(d.targets, target => [format(target.format), Number(Boolean(target.blend))]),
    counted(d.buffers, ({ arrayStride, stepMode, attributes }) => [
      arrayStride, vk(`VERTEX_INPUT_RATE_${upper(stepMode)}`),
      counted(attributes, ({ shaderLocation, format, offset }) =>
        [shaderLocation, vk(`FORMAT_${vertexFormats.get(format).vulkan}`), offset]),
    ]),
  ],
};

export function inVulkan(steps) {
  const made = steps.map(([, descriptor]) => descriptor);
  return steps.map(([name, d]) => [name, translations[name](d, made)].flat(Infinity).join(' ')).join(' ');
}
