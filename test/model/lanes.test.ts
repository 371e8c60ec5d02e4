// Long loops run as WebAssembly, and short ones as JavaScript. Each model is written both ways.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random, vector, vectorFrom, withWorkspace } from '../../src/linalg';
import { LONG_LOOP } from '../../src/model/graph/node';
import { LaneLoop } from '../../src/model/simd/lane-loop';
import { modelOf } from './support';

const n = LONG_LOOP + 43;
const DECLARATIONS = `param n := ${n}; param t{i in 1..n} := (i mod 13)/4;
  var a := 0.7; var b := -1.3; var x{i in 1..3*n+2} := 0.5 + sin(i*i)/3;`;

/** The result of `work`, and the passes that lanes made meanwhile. */
function countingPasses(context, work) {
  const { mock } = context.mock.method(LaneLoop.prototype, 'run');
  const result = work();
  const passes = mock.calls.reduce((sum, call) => sum + call.result - call.this.first, 0);
  mock.restore();
  return { result, passes };
}

function derivativesOf({ objective, start, size }) {
  const [x, gradient, product] = [vectorFrom(start), vector(size), vector(size)];
  const value = objective.gradient(x, gradient);
  assert.equal(objective.value(x), value, 'the value is the same to the last bit');
  objective.hessianProduct(x, vectorFrom(start.map((_, i) => Math.cos(i))), product);
  return [value, ...gradient, ...product];
}

function assertSame(found: number[], expected: number[]) {
  assert.equal(found.length, expected.length);
  const wrong = expected.findIndex(
    (value, k) =>
      !(Object.is(value, found[k]) || Math.abs(value - found[k]) <= 1e-10 * (1 + Math.abs(value))),
  );
  assert.equal(wrong, -1, `entry ${wrong} is ${found[wrong]} and not ${expected[wrong]}`);
}

function compare(context, objective: (sum: (term: string) => string) => string, extra = '') {
  const problemOver = (...ranges: string[]) => {
    const sum = (term: string) => `(${ranges.map((range) => `sum{i in ${range}} (${term})`).join(' + ')})`;
    return modelOf(`${DECLARATIONS} ${extra} minimize f: ${objective(sum)};`).problem;
  };
  const expected = derivativesOf(problemOver('1..9000', '9001..n'));
  const long = problemOver('1..n');
  const { result, passes } = countingPasses(context, () => withWorkspace(() => derivativesOf(long)));
  assertSame(result, expected);
  assert.deepEqual(derivativesOf(long), result, 'arrays outside the heap give the same bits');
  return { passes, expected };
}

const IN_LANES = {
  neighbours: '100*(x[i+1] - x[i]^2)^2 + x[i]*x[i+4]*x[i+30]',
  'steps of several sizes': '(x[2*i] - x[2*i-1]^2)^2*x[2*i+3] + x[3*i]*x[i]',
  'subscripts that fall': 'x[n+1-i]^2*x[n+3-i]*x[i] + x[3*n-2*i]*x[3*n-2*i+2]^3',
  'a fit': '(a*exp(b*t[i]) + b/(1 + a*(t[i] - b)^2) - i/n)^2',
  'elementary functions': 'log(x[i])*sin(40*x[i+1]) + cos(a*i*x[i]/9)*exp(-9*x[i]) + sqrt(x[i] + t[i])',
  kinks: 'abs(x[i] - 0.5)*max(x[i], x[i+1]) + min(a, x[i])^2*floor(4*x[i]) + ceil(t[i])*trunc(b*t[i])*x[i]',
  'conditions on values':
    'if x[i] > 0.5 and (a > 0 or t[i] = 1) then log(x[i] - 0.5)*x[i+1] else if not t[i] < 1 then b*x[i]^2',
  'conditions on the index':
    '(x[i] - (if i > 1 then x[i-1]) - (if i <> n then x[i+1] else a))^4 + (if i mod 3 = 0 then x[i]^3)',
  'a window': '(x[i]^3 + sum{j in i+1..min(i + 8, n)} x[j]/(j - i))^2',
  'a window on both sides': 'x[i]*prod{j in max(1, i-2)..min(n, i+1): j <> i} (1 + x[j])',
  'short inner loops': '(sum{k in 0..3} sum{m in 1..2} x[k+m]*t[i]^k - x[i])^2',
  'zero times an infinite slope, with writes': 'sqrt(t[i]*x[i])',
  'zero times an infinite slope, in sums alone': 'sqrt(a*t[i])*b',
};

for (const [name, term] of Object.entries(IN_LANES)) {
  test(`lanes give the values and derivatives of ${name}`, (context) => {
    const { passes, expected } = compare(context, (sum) => sum(term));
    assert.ok(expected.every(Number.isFinite));
    assert.ok(passes > 2.9 * n, `only ${passes} passes were made in lanes`);
  });
}

test('a sum may be an argument, a branch, or a part of another sum', (context) => {
  for (const objective of [
    (sum) => `sqrt(${sum('x[i]^2')})*${sum('a*x[i]')}`,
    (sum) => `if a > 0 then ${sum('x[i]^3')} else ${sum('x[i]')}`,
    (sum) => sum(`(x[i] - ${sum('x[i]').replaceAll(/\bi(?= in|\])/g, 'j')}/n)^2`),
  ]) {
    assert.ok(compare(context, objective).passes > 2.9 * n);
  }
});

test('defined variables are computed and differentiated in lanes', (context) => {
  const defined =
    'var u{i in 1..n} = sum{j in i..i+2} x[j]^2; var w{i in 1..n} = if i = 1 then a else w[i-1]/2 + x[i];';
  assert.ok(compare(context, (sum) => sum('u[i]^2*w[i]'), defined).passes > 2.9 * n);
});

test('what has no form in lanes is left to JavaScript', (context) => {
  for (const term of [
    'tanh(x[i])',
    'x[1 + (7*i) mod n]^2',
    '(x[i] mod 0.3)^3',
    'x[i]^2*(i^5 mod 7)',
    'if i mod 4 = 0 then x[i-3]^2',
    '(sum{j in i..i+40} x[j])^2',
  ]) {
    assert.equal(compare(context, (sum) => sum(term)).passes, 0, term);
  }
});

test('a term may be as large as lanes allow, or larger', (context) => {
  const term = (count: number) =>
    Array.from({ length: count }, (_, k) => `sin(x[i+${5 * k}]/x[i+${5 * k + 5}])^2`).join(' + ');
  assert.ok(compare(context, (sum) => sum(term(60))).passes > 2.9 * n);
  assert.ok(compare(context, (sum) => sum(term(70))).passes <= n);
});

test('a condition that turns in the middle of a loop leaves lanes on both sides', (context) => {
  const { problem } = modelOf(`param n := ${3 * n}; var x{i in 1..n} := i;
    minimize f: sum{i in 1..n} (if i <= n/2 then x[i+1] else 2*x[i-1]);`);
  const { result, passes } = countingPasses(context, () => problem.objective.value(problem.start));
  const terms = Array.from(problem.start, (i) => (i <= 1.5 * n ? i + 1 : 2 * (i - 1)));
  assert.equal(
    result,
    terms.reduce((sum, term) => sum + term),
  );
  assert.ok(passes > 2.9 * n);
});

test('rows and their products are the same in lanes', (context) => {
  const figuresOver = (...ranges: string[]) => {
    const row = 'a*x[i]^3 - (if i > 1 then x[i-1])*exp(b*t[i]) = 1';
    const rows = ranges.map((range, k) => `subject to c${k}{i in ${range}}: ${row};`);
    const { constraints, start, size } = modelOf(`${DECLARATIONS} ${rows.join(' ')}`).problem;
    const [v, w] = [start.map((_, i) => Math.cos(i)), new Float64Array(n).map((_, i) => i % 3)];
    const outs = [n, n, size, size].map((length) => new Float64Array(length).fill(NaN));
    return countingPasses(context, () => {
      constraints.evaluate(start, outs[0]);
      constraints.jacobianProduct(start, v, outs[1]);
      constraints.transposeProduct(start, w, outs[2]);
      constraints.hessianProduct(start, w, v, outs[3]);
      return outs.flatMap((out) => [...out]);
    });
  };
  const { result, passes } = figuresOver('1..n');
  assertSame(result, figuresOver('1..9000', '9001..n').result);
  assert.ok(passes > 3.9 * n);
});

test('the dense Jacobian of a long fit is right', () => {
  const { residuals, start } = modelOf(`var a := 2; var k := 3;
    minimize f: sum{i in 1..${n}} (a*exp(-k*i/${n}) - 1)^2;`).problem;
  const jacobian = new Float64Array(2 * n).fill(NaN);
  residuals.jacobian(start, jacobian);
  const times = Array.from({ length: n }, (_, i) => (i + 1) / n);
  assertSame(
    [...jacobian],
    times.flatMap((t) => [Math.exp(-3 * t), -2 * t * Math.exp(-3 * t)]),
  );
});

const SPECIAL = [0, -0, NaN, Infinity, -Infinity, 1, -1, 5e-324, 1e-310, Number.MAX_VALUE, 1e6, 1e22, -1e300];
const EDGES = [709.78, 709.79, -708.4, -740, -745.1, -745.2, Math.SQRT2, Math.SQRT1_2, 1 + 1e-15, 1 - 1e-15];

for (const name of ['exp', 'log', 'sin', 'cos']) {
  test(`${name} in lanes is within two units in the last place of JavaScript's, over all doubles`, (context) => {
    const rows = 4 * LONG_LOOP;
    const { constraints } = modelOf(
      `var x{1..${rows}} := 1; subject to c{i in 1..${rows}}: ${name}(x[i]) = 0;`,
    ).problem;
    const random = new Random(1);
    const draws = [
      () => random.normal(),
      () => 300 * random.normal(),
      () => 10 ** (616 * random.uniform() - 308),
      () => (random.integer(600_000) * Math.PI) / 2,
      () => 1 + random.normal() / 10 ** random.integer(12),
    ];
    const x = new Float64Array(rows).map((_, i) => draws[i % draws.length]());
    x.set([...SPECIAL, ...EDGES]);
    const out = new Float64Array(rows);
    assert.equal(countingPasses(context, () => constraints.evaluate(x, out)).passes, rows);
    x.forEach((argument, i) => {
      const expected = Math[name](argument);
      const unit = Math.max(2 ** Math.floor(Math.log2(Math.abs(expected)) - 52), Number.MIN_VALUE);
      const close = Number.isFinite(expected)
        ? Math.abs(out[i] - expected) <= 2 * unit
        : Object.is(out[i], expected);
      assert.ok(close, `${name}(${argument}) is ${out[i]} and not ${expected}`);
    });
  });
}
