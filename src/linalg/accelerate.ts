// A *.loops.ts file is both TypeScript and AssemblyScript, and the build compiles it into the kernels too.
// V8 interprets a loop of JavaScript for some milliseconds before it optimises it, and a verdict has dozens
// that each run once. In such a file, whole numbers have the type Count and every other number is a double.
import { addressOf } from './heap';
import { kernels } from './kernels';

type Loop = (...args: (number | Float64Array)[]) => number;

/** A shorter loop is over before a kernel has found its operands. */
const KERNEL_LENGTH = 200;

/**
 * Each function takes first the number of entries that all its arrays have at least, and runs as a kernel
 * when they all lie in the kernels' memory.
 */
export function accelerated<Loops extends object>(plain: Loops): Loops {
  const entries = Object.entries(plain as Record<string, Loop>).map(([name, loop]): [string, Loop] => [
    name,
    (...args) => {
      const length = args[0] as number;
      if (length < KERNEL_LENGTH) return loop(...args);
      const addresses = args.map((arg) =>
        typeof arg === 'number' ? arg : addressOf(arg, length) || undefined,
      );
      if (addresses.includes(undefined)) return loop(...args);
      return (kernels as unknown as Record<string, Loop>)[name](...(addresses as number[]));
    },
  ]);
  return Object.fromEntries(entries) as Loops;
}

/** V8 changes a kernel to optimised code only between calls. */
const STRETCH = 8192;

/** Runs `pass` on one stretch after another, until it returns less than its `end`. Returns that, or `length`. */
export function inStretches(length: number, pass: (first: number, end: number) => number): number {
  for (let first = 0; first < length; first += STRETCH) {
    const end = Math.min(first + STRETCH, length);
    const reached = pass(first, end);
    if (reached < end) return reached;
  }
  return length;
}
