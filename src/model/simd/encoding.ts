// The binary format of WebAssembly, as far as one function on pairs of doubles needs it.
import { MAX_PAGES } from '../../linalg';

/** Instructions as bytes, nested in any way until the module is made. */
export type Code = number | readonly Code[];

const I32 = 0x7f;
const V128 = 0x7b;
const F64 = 0x7c;

export const CORE = {
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  repeatIf: 0x0d,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  integer: 0x41,
  add: 0x6a,
  /** As the type of a block. */
  noResult: 0x40,
};

/** Each follows the byte 0xfd. Arithmetic is on two doubles, and the last four are on two 64-bit integers. */
const VECTOR = {
  load: 0,
  loadBoth: 10,
  store: 11,
  constant: 12,
  shuffle: 13,
  splat: 20,
  extract: 33,
  replace: 34,
  equal: 71,
  unequal: 72,
  less: 73,
  atMost: 75,
  not: 77,
  and: 78,
  or: 80,
  xor: 81,
  blend: 82,
  anyTrue: 83,
  loadLane: 87,
  storeLane: 91,
  loadLow: 93,
  ceil: 116,
  floor: 117,
  trunc: 122,
  abs: 236,
  negate: 237,
  sqrt: 239,
  add: 240,
  subtract: 241,
  multiply: 242,
  divide: 243,
  min: 244,
  max: 245,
  /** These two keep their first operand where either is NaN. */
  quickMin: 246,
  quickMax: 247,
  shiftLeft: 203,
  shiftRight: 205,
  addBits: 206,
  subtractBits: 209,
};

export type VectorOperation = keyof typeof VECTOR;

/** LEB128 */
export function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

/** Wraps round, as addresses do. */
export function integer(value: number): Code {
  return [CORE.integer, signed(value | 0)];
}

export function apply(operation: VectorOperation, ...operands: Code[]): Code {
  return [operands, 0xfd, unsigned(VECTOR[operation])];
}

/** A load or a store, at `offset` bytes past the address that is its first operand. */
export function access(operation: VectorOperation, offset: number, ...operands: Code[]): Code {
  return [apply(operation, ...operands), 3, unsigned(offset)];
}

const bytes = new DataView(new ArrayBuffer(16));

export function pair(low: number, high = low): Code {
  bytes.setFloat64(0, low, true);
  bytes.setFloat64(8, high, true);
  return [apply('constant'), Array.from(new Uint8Array(bytes.buffer))];
}

/** The high lane of `a`, and then the low lane of `b`. */
export function straddle(a: Code, b: Code): Code {
  return [apply('shuffle', a, b), [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23]];
}

function list(items: Code[]): Code {
  return [unsigned(items.length), items];
}

function sized(content: Code): Code {
  const flat = flatten(content, []);
  return [unsigned(flat.length), flat];
}

function flatten(code: Code, out: number[]): number[] {
  if (typeof code === 'number') out.push(code);
  else for (let k = 0; k < code.length; k++) flatten(code[k], out);
  return out;
}

function name(word: string): Code {
  return sized(Array.from(word, (letter) => letter.charCodeAt(0)));
}

/**
 * A module that exports `run`, which takes integers and has `pairs` locals after them. It imports the
 * named functions of `Math`, which are numbered in that order.
 */
export function moduleOf(parameters: number, pairs: number, imported: string[], body: Code): Uint8Array {
  const section = (id: number, ...items: Code[]): Code => [id, sized(list(items))];
  const sharedMemory = [name('env'), name('memory'), [2, 3, 1], unsigned(MAX_PAGES)];
  const module = [
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [0x60, 1, F64, 1, F64], [0x60, sized(Array(parameters).fill(I32)), 0]),
    section(2, ...imported.map((word) => [name('Math'), name(word), [0, 0]]), sharedMemory),
    section(3, 1),
    section(7, [name('run'), [0, imported.length]]),
    section(10, sized([list([[unsigned(pairs), V128]]), body, CORE.end])),
  ];
  return new Uint8Array(flatten(module, []));
}
