// A tail is followed by pinning variables at places along their ways, and letting the others settle.
import { axpy, dot, norm, scale } from '../../../linalg';
import type { Problem } from '../../../protocol/problem';
import { clamp, project } from '../../box';

/** The way by which a variable came to its value, from its start or from zero. */
export interface Way {
  variable: number;
  from: number;
}

/** Each costs a few solves, and a tail's own variables come first. */
const MOST_WAYS = 3;
/** Routes times variables. Every route is tried up to 10 variables, and only two from 40 on. */
const MOST_WORK = 120;
/** The least squared cosine between a variable's axis and the directions that a tail may take. */
const LEAST_PART = 0.01;

/**
 * The sets of ways to retrace, each with its leader first. `directions` are those that a tail may take:
 * orthonormal, with each variable measured by its size.
 */
export function routesAlong(directions: Float64Array[], x: Float64Array, origin: Float64Array): Way[][] {
  const routes = leadingWays(directions, x, origin).flatMap((way) => {
    // Left free, y would take the place of x in exp(x + y). So it stays, or else comes back too.
    const others = spareVariables(directions, way.variable);
    const staying = others.map((variable) => ({ variable, from: x[variable] }));
    const returning = others.map((variable) => ({ variable, from: way.from && origin[variable] }));
    return (others.length > 0 ? [staying, returning] : [[]]).map((ways) => [way, ...ways]);
  });
  return routes.slice(0, Math.max(2, MOST_WORK / x.length));
}

/** The variables that, with the leader, fix a place along the directions. */
function spareVariables(directions: Float64Array[], leader: number): number[] {
  const parts = Array.from(directions[0], (_, j) =>
    Float64Array.from(directions, (direction) => direction[j]),
  );
  const chosen = [leader];
  while (chosen.length < directions.length) {
    const last = parts[chosen[chosen.length - 1]].slice();
    scale(1 / norm(last), last);
    for (const part of parts) axpy(-dot(part, last), last, part);
    const lengths = parts.map((part) => norm(part));
    chosen.push(lengths.indexOf(Math.max(...lengths)));
  }
  return chosen.slice(1);
}

function leadingWays(directions: Float64Array[], x: Float64Array, origin: Float64Array): Way[] {
  const parts = x.map((_, j) => directions.reduce((sum, direction) => sum + direction[j] ** 2, 0));
  const weight = ({ variable: j, from }: Way): number =>
    (parts[j] * Math.abs(x[j] - from)) / Math.max(Math.abs(x[j]), Math.abs(from));
  const longest = (ways: Way[]): Way[] =>
    ways
      .filter((way) => parts[way.variable] >= LEAST_PART && weight(way) > 0)
      .sort((a, b) => weight(b) - weight(a))
      .slice(0, MOST_WAYS);
  const fromStart = Array.from(origin, (from, variable) => ({ variable, from }));
  // A run may begin far out on the tail.
  const fromZero = fromStart
    .filter(({ variable, from }) => Math.abs(x[variable] - from) < Math.abs(from))
    .map(({ variable }) => ({ variable, from: 0 }));
  return [...longest(fromStart), ...longest(fromZero)];
}

/** How points on a track are found. */
export interface Ground<Point> {
  /** Lower for a better point to set out from. */
  merit(x: Float64Array): number;
  /** Nothing where it fails. */
  settle(pinned: Problem): Point | undefined;
}

export class Track<Point extends { x?: Float64Array }> {
  /** By the place of the leader. */
  private readonly known = new Map<number, Float64Array>();

  constructor(
    private readonly problem: Problem,
    private readonly x: Float64Array,
    private readonly route: Way[],
    private readonly ground: Ground<Point>,
  ) {
    this.known.set(x[route[0].variable], x);
  }

  /** At a multiple of the ways, so that 1 is the point under judgement. */
  at(share: number): Point | undefined {
    const { problem, x, route, ground } = this;
    const box = { lower: problem.lower.slice(), upper: problem.upper.slice() };
    for (const { variable: j, from } of route)
      box.lower[j] = box.upper[j] = clamp(from + share * (x[j] - from), box.lower[j], box.upper[j]);
    const guesses = this.guesses(box.lower[route[0].variable]).map((guess) => project(box, guess));
    const merits = guesses.map((guess) => ground.merit(guess));
    const best = merits.reduce((least, merit, k) => (merit < merits[least] ? k : least), 0);
    const point = ground.settle({ ...problem, ...box, start: guesses[best] });
    if (point?.x) this.known.set(point.x[route[0].variable], point.x);
    return point;
  }

  /** The nearest known point, and the lines and power laws through pairs of the three nearest. */
  private guesses(place: number): Float64Array[] {
    const leader = this.route[0].variable;
    const distance = (point: Float64Array): number => Math.abs(point[leader] - place);
    const near = [...this.known.values()].sort((p, q) => distance(p) - distance(q)).slice(0, 3);
    const through = (a: Float64Array, b: Float64Array): Float64Array[] => {
      const along = (place - a[leader]) / (b[leader] - a[leader]);
      const power = Math.log(place / a[leader]) / Math.log(b[leader] / a[leader]);
      const linear = a.map((value, j) => value + along * (b[j] - value));
      return [linear, a.map((value, j) => value * (b[j] / value) ** power || linear[j])];
    };
    return [near[0].slice(), ...near.flatMap((a, k) => near.slice(k + 1).flatMap((b) => through(a, b)))];
  }
}
