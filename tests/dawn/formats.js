// WebGPU's formats, with what their names say about them. Nothing here comes from the layer.

const product = (stems, endings) => stems.flatMap(stem => endings.map(ending => stem + ending));
const integers = ['unorm', 'snorm', 'uint', 'sint'];
const channels = (letters, bits) => [...letters.toUpperCase()].map(letter => letter + bits).join('');
const numeric = name =>
  name.endsWith('srgb') ? 'SRGB' : name.match(/[us](norm|int)|u?float/)[0].replace(/^f/, 'sf').toUpperCase();

const plain = [
  ...product(['r8', 'rg8', 'rgba8'], integers),
  ...product(['r16', 'rg16', 'rgba16'], [...integers, 'float']),
  ...product(['r32', 'rg32', 'rgba32'], ['uint', 'sint', 'float']),
  'rgba8unorm-srgb', 'bgra8unorm', 'bgra8unorm-srgb',
].map(name => {
  const [, letters, bits] = name.match(/^([rgba]+)(\d+)/);
  return { name, vulkan: `${channels(letters, bits)}_${numeric(name)}`, bytes: letters.length * bits / 8 };
});

const packed = [
  ['rgb10a2uint', 'A2B10G10R10'], ['rgb10a2unorm', 'A2B10G10R10'],
  ['rg11b10ufloat', 'B10G11R11'], ['rgb9e5ufloat', 'E5B9G9R9'],
].map(([name, stem]) => ({ name, vulkan: `${stem}_${numeric(name)}_PACK32`, bytes: 4 }));

// `bytes` is that of the depth aspect, where there is one.
export const depthFormats = [
  ['stencil8', 'S8_UINT', 1], ['depth16unorm', 'D16_UNORM', 2],
  ['depth24plus', 'X8_D24_UNORM_PACK32', 4], ['depth24plus-stencil8', 'D24_UNORM_S8_UINT', 4],
  ['depth32float', 'D32_SFLOAT', 4], ['depth32float-stencil8', 'D32_SFLOAT_S8_UINT', 4],
].map(([name, vulkan, bytes]) => ({ name, vulkan, bytes }));

const srgb = ['unorm', 'unorm-srgb'];
const signed = ['unorm', 'snorm'];
const compressed = [
  ['bc1-rgba-', srgb, 'BC1_RGBA', 8], ['bc2-rgba-', srgb, 'BC2', 16], ['bc3-rgba-', srgb, 'BC3', 16],
  ['bc4-r-', signed, 'BC4', 8], ['bc5-rg-', signed, 'BC5', 16],
  ['bc6h-rgb-', ['ufloat', 'float'], 'BC6H', 16], ['bc7-rgba-', srgb, 'BC7', 16],
  ['etc2-rgb8', srgb, 'ETC2_R8G8B8', 8], ['etc2-rgb8a1', srgb, 'ETC2_R8G8B8A1', 8],
  ['etc2-rgba8', srgb, 'ETC2_R8G8B8A8', 16],
  ['eac-r11', signed, 'EAC_R11', 8], ['eac-rg11', signed, 'EAC_R11G11', 16],
  ...'4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ')
    .map(size => [`astc-${size}-`, srgb, `ASTC_${size}`, 16, size.split('x').map(Number)]),
].flatMap(([prefix, endings, stem, bytes, block = [4, 4]]) => endings.map(ending =>
  ({ name: prefix + ending, vulkan: `${stem}_${numeric(ending)}_BLOCK`, bytes, block })));

export const colorFormats = [...plain, ...packed];
export const formats = new Map([...colorFormats, ...depthFormats, ...compressed].map(format => [
  format.name,
  { block: [1, 1], depth: /depth/.test(format.name), stencil: /stencil/.test(format.name), ...format },
]));

export const blockBytes = (name, aspect) => aspect === 'stencil-only' ? 1 : formats.get(name).bytes;

// The size of a level in texels, and with `physical` rounded up to whole blocks.
export function levelSize({ size, format, dimension }, level, physical) {
  const block = physical ? formats.get(format).block : [1, 1];
  const shrink = axis => Math.max(size[axis] >> level, 1);
  const [width, height] = block.map((side, axis) => Math.ceil(shrink(axis) / side) * side);
  return [width, height, dimension === '3d' ? shrink(2) : size[2]];
}

export const vertexFormats = new Map([
  ...[
    ...product(product(integers, ['8', '16']).concat('float16'), ['', 'x2', 'x4']),
    ...product(['uint32', 'sint32', 'float32'], ['', 'x2', 'x3', 'x4']),
  ].map(name => {
    const [bits, count = 1] = name.match(/\d+/g);
    const vulkan = `${channels('rgba'.slice(0, count), bits)}_${numeric(name)}`;
    return [name, { vulkan, bytes: count * bits / 8 }];
  }),
  ['unorm10-10-10-2', { vulkan: 'A2B10G10R10_UNORM_PACK32', bytes: 4 }],
  ['unorm8x4-bgra', { vulkan: 'B8G8R8A8_UNORM', bytes: 4 }],
]);
