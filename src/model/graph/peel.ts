// Away from the ends of a long loop, conditions such as i > 1 hold on every pass, and a window such as
// j in i+1..min(i+8, n) has one length. There the conditions go and the windows are written out, which
// leaves a body with no loop or branch. The ends keep the body as it was written.
import { type Affine, affineIn, difference, valueAt } from './affine';
import type { Graph } from './graph';
import { type Block, descendants, fold, isLong, isLoop, type Loop, loopOf, type Node } from './node';

/** Bounds on the code that is written out: passes of inner loops in all, and the size of a body. */
const MOST_UNROLLED = 32;
const LARGEST_BODY = 2000;
/** A condition such as i <= n/2 leaves an end that is long too. */
const MOST_DIVISIONS = 3;

interface Piece {
  loop: Loop;
  body: Node;
}

/** The same value, with each long sum that stands in no other loop divided into pieces. */
export function peelSums(graph: Graph, root: Node): Node {
  const peeled = new Map<Node, Node>();
  for (const node of descendants([root], ({ hasLoop, levels }) => hasLoop && levels === 0)) {
    if (node.op === 'sum') {
      const pieces = peel(graph, { loop: loopOf(node), body: node.args[2] });
      const sums = pieces.map(({ loop, body }) => graph.reduce('sum', [loop], body));
      peeled.set(node, fold(sums, graph.add.bind(graph)));
    } else if (
      !isLoop(node.op) &&
      node.args.some((argument) => (peeled.get(argument) ?? argument) !== argument)
    ) {
      const args = node.args.map((argument) => peeled.get(argument) ?? argument);
      peeled.set(node, graph.withArguments(node, args));
    }
  }
  return peeled.get(root) ?? root;
}

/** Blocks with the same values at the same positions. */
export function peelBlock(graph: Graph, block: Block): Block[] {
  const [frame] = block.context;
  if (block.context.length !== 1 || 'guard' in frame) return [block];
  const pieces = peel(graph, { loop: frame, body: block.body });
  return pieces.map(({ loop, body }) => ({ context: [loop], position: block.position, body }));
}

function peel(graph: Graph, whole: Piece, divisions = MOST_DIVISIONS): Piece[] {
  const { loop } = whole;
  if (divisions === 0 || !isLong(loop) || whole.body.size > LARGEST_BODY) return [whole];
  const interior = new Interior(graph, loop);
  const body = interior.rewrite(whole.body, new Map());
  const between = (first: number, last: number): Loop => ({
    level: loop.level,
    from: graph.constant(first),
    to: graph.constant(last),
  });
  const inner = between(interior.first, interior.last);
  if (!interior.gained || interior.stuck || !isLong(inner) || body.size > LARGEST_BODY) return [whole];
  const end = (first: number, last: number): Piece[] =>
    first > last ? [] : peel(graph, { ...whole, loop: between(first, last) }, divisions - 1);
  return [
    ...end(loop.from.value, interior.first - 1),
    { loop: inner, body },
    ...end(interior.last + 1, loop.to.value),
  ];
}

/** The passes around the middle of a loop on which every comparison of indices comes out as it does there. */
class Interior {
  first: number;
  last: number;
  /** Whether a comparison or an inner loop has gone, and whether an inner loop could not. */
  gained = false;
  stuck = false;
  private readonly middle: number;
  private readonly level: number;
  /** The bits of this loop, and of the inner ones that are being written out. */
  private levels: number;
  private unrolled = 0;

  constructor(
    private readonly graph: Graph,
    { level, from, to }: Loop,
  ) {
    this.first = from.value;
    this.last = to.value;
    this.middle = Math.floor((from.value + to.value) / 2);
    this.level = level;
    this.levels = 1 << level;
  }

  /** `known` holds the nodes that are done, and the value of each inner index. */
  rewrite(node: Node, known: Map<Node, Node>): Node {
    if (!(node.levels & this.levels) || this.stuck) return node;
    let result = known.get(node);
    if (!result) known.set(node, (result = this.simplify(node, known)));
    return result;
  }

  private simplify(node: Node, known: Map<Node, Node>): Node {
    const { graph, level } = this;
    if (node.op === 'index') return node;
    if (isLoop(node.op)) return this.unroll(node, known);
    if (node.op === 'select') {
      const condition = this.rewrite(node.args[0], known);
      // The other branch may hold subscripts and loops that make no sense here.
      if (condition.op === 'constant') return this.rewrite(node.args[condition.value ? 1 : 2], known);
    }
    const args = node.args.map((argument) => this.rewrite(argument, known));
    const result = this.decide(node, args) ?? graph.withArguments(node, args);
    const form = affineIn(level, result);
    return form ? this.expression(form) : result;
  }

  private decide({ op }: Node, args: Node[]): Node | undefined {
    if (op !== 'less' && op !== 'atMost' && op !== 'equal' && op !== 'min' && op !== 'max') return undefined;
    const [a, b] = args.map((argument) => this.comparable(argument));
    if (!a || !b) return undefined;
    this.gained = true;
    if (op === 'min' || op === 'max') return args[this.isAtMost(a, b) === (op === 'min') ? 0 : 1];
    const holds =
      op === 'less' ? !this.isAtMost(b, a) : this.isAtMost(a, b) && (op === 'atMost' || this.isAtMost(b, a));
    return this.graph.constant(+holds);
  }

  /** A limit such as n/2 need not be whole. */
  private comparable(node: Node): Affine | undefined {
    const isNumber =
      node.op === 'constant' && Math.abs(node.value) < 2 ** 31 && Number.isInteger(1024 * node.value);
    return isNumber ? { slope: 0, offset: node.value } : affineIn(this.level, node);
  }

  /** Whether a <= b in the middle. The interior shrinks to the passes that give the same answer. */
  private isAtMost(a: Affine, b: Affine): boolean {
    const excess = difference(a, b);
    const holds = valueAt(excess, this.middle) <= 0;
    const crossing = -excess.offset / excess.slope;
    if (excess.slope > 0 && holds) this.last = Math.min(this.last, Math.floor(crossing));
    if (excess.slope > 0 && !holds) this.first = Math.max(this.first, Math.floor(crossing) + 1);
    if (excess.slope < 0 && holds) this.first = Math.max(this.first, Math.ceil(crossing));
    if (excess.slope < 0 && !holds) this.last = Math.min(this.last, Math.ceil(crossing) - 1);
    return holds;
  }

  private unroll(node: Node, known: Map<Node, Node>): Node {
    const { graph, levels } = this;
    const [from, to] = node.args.slice(0, 2).map((end) => affineIn(this.level, this.rewrite(end, known)));
    const fixed = from && to && from.slope === to.slope && (node.op === 'sum' || node.op === 'product');
    const count = fixed ? Math.max(to.offset - from.offset + 1, 0) : Infinity;
    this.unrolled += count;
    this.stuck ||= this.unrolled > MOST_UNROLLED;
    if (!from || this.stuck) return node;
    this.gained = true;
    this.levels |= 1 << node.value;
    let result = node.op === 'sum' ? graph.zero : graph.one;
    for (let k = 0; k < count; k++) {
      const inside = new Map(known);
      inside.set(graph.index(node.value), this.expression({ ...from, offset: from.offset + k }));
      const term = this.rewrite(node.args[2], inside);
      result = node.op === 'sum' ? graph.add(result, term) : graph.multiply(result, term);
    }
    this.levels = levels;
    return result;
  }

  private expression({ slope, offset }: Affine): Node {
    return this.graph.shift(this.graph.scale(slope, this.graph.index(this.level)), offset);
  }
}
