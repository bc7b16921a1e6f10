// Runs in the build's tests/dawn folder: node --expose-gc compare.js VULKAN_CORE_H SEED

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { capabilityCases, generators } from './cases.js';
import { judgeOn, requestAdapter } from './dawn.js';
import { refusedByDawn, refusedByLayer } from './differences.js';
import { pick, seed, subset } from './random.js';
import { inVulkan, readEnums } from './vulkan.js';

const CASES_PER_KIND_AND_DEVICE = 250;
const LEAST_AGREEMENTS = 10000;
const LEAST_SHARE_OF_EACH_VERDICT = 0.2;

const features = [
  'depth32float-stencil8', 'texture-compression-bc', 'texture-compression-bc-sliced-3d',
  'texture-compression-etc2', 'texture-compression-astc', 'texture-compression-astc-sliced-3d',
  'rg11b10ufloat-renderable', 'bgra8unorm-storage', 'float32-blendable', 'texture-formats-tier1',
  'texture-formats-tier2', 'texture-component-swizzle',
];
const raisedLimits = {
  maxTextureDimension1D: 12000, maxTextureDimension2D: 10000, maxTextureDimension3D: 3000,
  maxTextureArrayLayers: 300, maxBufferSize: 2 ** 29, maxVertexAttributes: 24,
  maxDynamicUniformBuffersPerPipelineLayout: 10, maxDynamicStorageBuffersPerPipelineLayout: 6,
  maxSampledTexturesPerShaderStage: 20, maxStorageBuffersPerShaderStage: 10,
  maxStorageTexturesPerShaderStage: 6, maxColorAttachmentBytesPerSample: 48,
  maxUniformBufferBindingSize: 100000, maxStorageBufferBindingSize: 2 ** 28,
  minUniformBufferOffsetAlignment: 64, minStorageBufferOffsetAlignment: 32,
};

// The specification has a sliced-3d feature enable its base, which Dawn does not do.
const withBases = names => [...new Set(names.flatMap(name => [name, name.replace('-sliced-3d', '')]))];

// The null backend offers only the default limits, so for more Dawn runs on the test driver.
const requests = () => [
  ['null', [], {}],
  ['null', features, {}],
  ['null', ['texture-compression-bc', 'texture-compression-astc', 'texture-formats-tier1'], {}],
  ['vulkan', withBases(subset(features)), raisedLimits],
  ['vulkan', withBases([pick(features)]), Object.fromEntries(subset(Object.entries(raisedLimits)))],
];

async function askDawn([backend, requiredFeatures, requiredLimits]) {
  const adapter = await requestAdapter(backend);
  const device = await adapter.requestDevice({ requiredFeatures, requiredLimits });
  const judge = judgeOn(device);
  const cases = [];
  for (const steps of capabilityCases())
    cases.push({ kind: 'capability', steps, dawn: await judge(steps) });
  for (const [kind, generate] of Object.entries(generators)) {
    for (const end = cases.length + CASES_PER_KIND_AND_DEVICE; cases.length < end;) {
      const steps = generate(device.limits);
      const dawn = await judge(steps);
      if (dawn !== undefined)
        cases.push({ kind, steps, dawn });
    }
  }
  device.destroy();
  return cases;
}

function askLayer([, requiredFeatures, requiredLimits], cases) {
  writeFileSync('calls.txt', cases.map(({ steps }) => `${inVulkan(steps)}\n`).join(''));
  const limits = Object.entries(requiredLimits).map(limit => limit.join('=')).join();
  const settings = `portability=enforce features=${requiredFeatures.join()} limits=${limits}`;
  writeFileSync('settings.txt', settings);
  execFileSync('./layer_verdicts', ['--gtest_brief=1'], { stdio: 'inherit' });
  const verdicts = readFileSync('verdicts.txt', 'utf8').split('\n');
  return cases.map((each, index) => {
    const [rule, layer] = verdicts[index].split('\t');
    return { ...each, settings, rule, layer };
  });
}

function knownDifference({ steps, dawn, rule, layer }) {
  const made = steps.map(([, descriptor]) => descriptor);
  const [operation, descriptor] = steps.at(-1);
  return Object.entries(dawn ? refusedByDawn : refusedByLayer)
    .find(([, applies]) => applies({ operation, descriptor, made, rule, message: dawn || layer }))?.[0];
}

function findFaults(cases) {
  const kinds = {};
  const differences = Object.fromEntries(Object.keys({ ...refusedByLayer, ...refusedByDawn }).map(name => [name, 0]));
  const faults = [];
  for (const each of cases) {
    const tally = kinds[each.kind] ??= { accepted: 0, refused: 0, differ: 0 };
    const agreed = Boolean(each.dawn) === Boolean(each.rule);
    tally[!agreed ? 'differ' : each.dawn ? 'refused' : 'accepted']++;
    const difference = agreed || knownDifference(each);
    if (!difference)
      faults.push(`The verdicts differ: ${JSON.stringify(each)}`);
    else if (!agreed)
      differences[difference]++;
  }
  console.table(kinds);
  console.table(differences);

  let agreements = 0;
  for (const [kind, { accepted, refused, differ }] of Object.entries(kinds)) {
    agreements += accepted + refused;
    if (Math.min(accepted, refused) < LEAST_SHARE_OF_EACH_VERDICT * (accepted + refused + differ))
      faults.push(`One verdict is too rare among the cases of ${kind}.`);
  }
  console.log(`Dawn and the layer agree on ${agreements} of ${cases.length} cases.`);
  if (agreements < LEAST_AGREEMENTS)
    faults.push(`That is fewer than ${LEAST_AGREEMENTS}.`);
  return faults;
}

readEnums(process.argv[2]);
seed(Number(process.argv[3]));
const cases = [];
for (const request of requests())
  cases.push(...askLayer(request, await askDawn(request)));
const faults = findFaults(cases);
writeFileSync('faults.txt', faults.join('\n'));
if (faults.length)
  console.log(`${faults.slice(0, 10).join('\n')}\n${faults.length} faults are in ${process.cwd()}/faults.txt`);
process.exit(faults.length ? 1 : 0);
