// Seeded choices, by xorshift.

let state = 1;

export function seed(number) {
  state = Math.imul(number, 0x9e3779b1) | 1;
}

export function below(bound) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return Math.floor((state >>> 0) / 2 ** 32 * bound);
}

export const oneIn = count => below(count) === 0;
export const pick = choices => choices[below(choices.length)];
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const subset = choices => choices.filter(() => oneIn(2));

// A case is mostly right, so that one wrong value decides it.
export const mostly = (usual, ...others) => oneIn(10) ? pick(others) : usual;
export const near = (boundary, step = 1) => Math.max(boundary + pick([-step, 0, 0, step]), 0);
export const nudged = (value, step = 1) => mostly(value, Math.max(value - step, 0), value + step);
