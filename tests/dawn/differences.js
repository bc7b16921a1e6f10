// The kinds of case on which Dawn and the layer may disagree. docs/portability.md explains each.
// A test gets the operation and descriptor on trial, every step's descriptor, and the layer's
// rule and message.

import { levelSize } from './formats.js';

const endsInPadding = ({ texture, mipLevel, origin }, size, made) =>
  levelSize(made[texture], mipLevel, false).some((texels, axis) => origin[axis] + size[axis] > texels);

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
    endsInPadding(descriptor.destination, descriptor.size, made),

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
  'transient texture that lists its own format': ({ operation, descriptor: { usage, format, viewFormats } }) =>
    operation === 'texture' && usage.includes('TRANSIENT_ATTACHMENT') && viewFormats.join() === format,
};
