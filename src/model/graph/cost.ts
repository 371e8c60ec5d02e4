// Estimates the passes through loops that one evaluation makes, by sampling and not by running them.
import { type Affine, affineIn } from './affine';
import { interpret } from './interpret';
import { descendants, isLoop, type Node } from './node';

/** Both ends and three points between: within a third for triangular nests. */
const SAMPLES = 5;
/** Deeper loops are sampled once, which bounds the estimate's own work. */
const DEEPEST_SAMPLED = 4;
/** Where lengths are irregular, any one pass may hold all the work, so this many more are looked at. */
const EXTRA_SAMPLES = 20_000;
const SHORT_WINDOW = 100;

interface Enclosing {
  level: number;
  passes: number;
  samples: number;
}

/** Stops counting soon after `limit`. */
export function estimateTerms(root: Node, limit: number): number {
  const indices: number[] = [];
  const enclosing: Enclosing[] = [];
  let total = 0;
  let spare = EXTRA_SAMPLES;

  /** `levels` are those of the loops that the node cannot be moved out of. */
  function walk(node: Node, levels: number): void {
    if (!node.hasLoop || total > limit) return;
    if (isLoop(node.op)) return walkLoop(node, levels | node.levels);
    const [condition, yes, no] = node.args;
    if (node.op === 'select' && !condition.active && !condition.hasLoop) {
      return walk(interpret(condition, indices) ? yes : no, levels);
    }
    for (const argument of node.args) walk(argument, 0);
  }

  function walkLoop(node: Node, levels: number): void {
    const [from, to, ...bodies] = node.args;
    walk(from, 0);
    walk(to, 0);
    if (total > limit) return;
    const first = interpret(from, indices);
    const last = interpret(to, indices);
    const passes = Math.floor(last - first) + 1;
    if (!(last >= first)) return;
    // Beyond 2^53 a counter no longer advances.
    if (!Number.isSafeInteger(first) || !Number.isSafeInteger(last))
      total += Math.max(passes || 0, 2 * limit);
    else total += enclosing.reduce((n, e) => (n * (levels >> e.level ? e.passes : 1)) / e.samples, passes);
    if (!bodies.some((body) => body.hasLoop) || passes === Infinity) return;
    const level = node.value;
    const varies = bodies.some((body) => body.levels & (1 << level)) && enclosing.length < DEEPEST_SAMPLED;
    const most =
      varies && spare > SAMPLES && passes > SAMPLES && isIrregular(bodies, level) ? spare : SAMPLES;
    const samples = varies ? Math.min(most, passes) : 1;
    spare -= samples;
    const outer = indices[level];
    enclosing.push({ level, passes, samples });
    for (let k = 0; k < samples; k++) {
      indices[level] = first + Math.round((passes - 1) * (samples > 1 ? k / (samples - 1) : 0.5));
      // A loop directly inside another counts in full, as the person who wrote it would count it.
      for (const body of bodies) walk(body, 1 << level);
    }
    enclosing.pop();
    indices[level] = outer;
  }

  walk(root, 0);
  return total;
}

/** Whether some loop's length follows data or a condition, and not just sums and products of indices. */
function isIrregular(bodies: Node[], level: number): boolean {
  return descendants(bodies, ({ hasLoop }) => hasLoop).some(({ op, args }) => {
    if (op === 'select') return !args[0].active;
    if (!isLoop(op) || isShortWindow(args[0], args[1], level)) return false;
    const parts = descendants(args.slice(0, 2), ({ levels }) => levels !== 0);
    return parts.some((part) => !['index', 'add', 'subtract', 'multiply', 'negate'].includes(part.op));
  });
}

/** As max(1, i - 2)..min(i + 2, n) is: on no pass can it hide much work. */
function isShortWindow(from: Node, to: Node, level: number): boolean {
  const ends = (end: Node, clip: 'min' | 'max'): Affine[] =>
    (end.op === clip ? end.args : [end]).flatMap((part) => affineIn(level, part) ?? []);
  return ends(from, 'max').some((first) =>
    ends(to, 'min').some((last) => last.slope === first.slope && last.offset - first.offset < SHORT_WINDOW),
  );
}
