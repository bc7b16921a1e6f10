// The kinds of case on which Dawn and the layer may disagree. docs/portability.md explains each.
// A test gets the operation and descriptor on trial, every step's descriptor, the layer's
// rule, and the message of whichever refused.

import { levelSize } from './formats.js';

// How far a box reaches past the last texel of its level, in width and height.
const overhang = ({ texture, mipLevel, origin }, size, made) =>
  [0, 1].map(axis => origin[axis] + size[axis] - levelSize(made[texture], mipLevel, false)[axis]);

export const refusedByLayer = {
  // WebGPU allows these, but their plain translation is not valid Vulkan.
  'empty buffer': ({ rule, made }) => rule === 'buffer.size-nonzero' && made.some(({ size }) => size === 0),
  'empty copy': ({ rule, descriptor }) =>
    ['copy.nonzero-size', 'copy.write-bounds'].includes(rule) && [descriptor.size].flat().includes(0),
  'anisotropy above the device limit': ({ rule, descriptor }) =>
    rule === 'sampler.anisotropy-range' && descriptor.maxAnisotropy > 16,
  'view that is only for copies': ({ rule, made: [texture] }) =>
    rule === 'view.image-usage' && texture.usage.every(name => name.startsWith('COPY_')),
  'copy between 1D and another dimension': ({ rule, made: [first, second] }) =>
    rule === 'copy.slice-counts' && (first.dimension === '1d') !== (second.dimension === '1d'),
  'copy into a partial block': ({ rule, operation, descriptor, made }) =>
    rule === 'copy.image-bounds' && operation === 'copyTextureToTexture' &&
    overhang(descriptor.destination, descriptor.size, made).some(texels => texels > 0),

  // The specification counts 8 bytes, and Dawn 4.
  'cost of an rgba8snorm target': ({ rule, descriptor, message }) => {
    if (rule !== 'render-pipeline.color-bytes')
      return false;
    const [cost, limit] = message.match(/(?<=\()\d+(?=\))/g).slice(-2).map(Number);
    return cost - 4 * descriptor.targets.filter(({ format }) => format === 'rgba8snorm').length <= limit;
  },
};

// Dawn refuses these, but the Vulkan call also stands for a descriptor that it accepts.
export const refusedByDawn = {
  'copy that ends at the last texel': ({ descriptor: { image, source, size }, made, message }) => {
    const side = message.match(/^copySize\.(width|height) .* not a multiple of compressed/)?.[1];
    return side && overhang(image ?? source, size, made)[side === 'width' ? 0 : 1] === 0;
  },
  'transient texture that lists its own format': ({ operation, descriptor: { usage, format, viewFormats } }) =>
    operation === 'texture' && usage.includes('TRANSIENT_ATTACHMENT') && viewFormats.join() === format,
};
