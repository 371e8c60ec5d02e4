// Proves conditions on indices from the ranges of their loops, without running the loops.
import type { Context, Node } from './node';

type Interval = readonly [low: number, high: number];

const ANY: Interval = [-Infinity, Infinity];
/** Subscripts are far smaller, and a larger condition could take long or go deep. */
const LARGEST_PROVED = 1000;

/** True only if `condition` holds on every pass through `context`. Guards are not taken into account. */
export function provablyHolds(condition: Node, context: Context): boolean {
  if (condition.size > LARGEST_PROVED) return false;
  const ranges = indexRanges(context);
  return ranges.some(([low, high]) => low > high) || holds(condition, ranges);
}

/** Encloses the values of a node on every pass through `context`. */
export function rangeOf(node: Node, context: Context): Interval {
  return node.size > LARGEST_PROVED ? ANY : enclose(node, indexRanges(context));
}

function indexRanges(context: Context): Interval[] {
  const ranges: Interval[] = [];
  for (const frame of context) {
    if ('level' in frame)
      ranges[frame.level] = [enclose(frame.from, ranges)[0], enclose(frame.to, ranges)[1]];
  }
  return ranges;
}

function holds(condition: Node, ranges: Interval[]): boolean {
  const [a, b] = condition.args;
  switch (condition.op) {
    case 'constant':
      return condition.value !== 0;
    case 'and':
      return holds(a, ranges) && holds(b, ranges);
    case 'atMost':
    case 'less': {
      const [left, right] = [enclose(a, ranges), enclose(b, ranges)];
      if (left === ANY || right === ANY) return false;
      return condition.op === 'less' ? left[1] < right[0] : left[1] <= right[0];
    }
    default:
      return false;
  }
}

/** `ANY` also stands for a value that may be NaN. */
function enclose(node: Node, ranges: Interval[]): Interval {
  const interval = encloseOperation(node, ranges);
  return Number.isNaN(interval[0] + interval[1]) ? ANY : interval;
}

function encloseOperation(node: Node, ranges: Interval[]): Interval {
  if (node.op === 'constant') return [node.value, node.value];
  if (node.op === 'index') return ranges[node.value] ?? ANY;
  if (node.hasLoop || node.op === 'read' || node.op === 'find') return ANY;
  const parts = node.args.slice(node.op === 'select' ? 1 : 0).map((argument) => enclose(argument, ranges));
  if (parts.includes(ANY)) return ANY;
  const [a, b] = parts;
  switch (node.op) {
    case 'add':
      return [a[0] + b[0], a[1] + b[1]];
    case 'subtract':
      return [a[0] - b[1], a[1] - b[0]];
    case 'negate':
      return [-a[1], -a[0]];
    case 'multiply':
      return hull(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]);
    case 'divide':
      return b[0] > 0 || b[1] < 0 ? hull(a[0] / b[0], a[0] / b[1], a[1] / b[0], a[1] / b[1]) : ANY;
    case 'mod':
      return node.whole && a[0] >= 0 && b[0] > 0 ? [0, Math.min(a[1], b[1] - 1)] : ANY;
    case 'min':
    case 'max':
      return [Math[node.op](a[0], b[0]), Math[node.op](a[1], b[1])];
    case 'floor':
    case 'ceil':
    case 'trunc':
      return [Math[node.op](a[0]), Math[node.op](a[1])];
    case 'select':
      return hull(...a, ...b);
    default:
      return ANY;
  }
}

function hull(...values: number[]): Interval {
  return [Math.min(...values), Math.max(...values)];
}
