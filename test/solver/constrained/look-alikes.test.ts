// Points that pass every local test and are no solution, each kind beside neighbours that do have one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertClose, solved } from '../../support/solve';

const METHODS = ['auto', 'sqp', 'augmented-lagrangian'];

/** `variables` are declarations without `var`, and `rows` are separated by semicolons. */
type Model = [variables: string, objective: string, rows: string];

function run([variables, objective, rows]: Model, method: string, options = {}) {
  const declarations = variables.split(';').map((variable) => `var ${variable};`);
  const constraints = rows.split(';').map((row, i) => `s.t. c${i}: ${row};`);
  const text = `${declarations.join(' ')} minimize f: ${objective}; ${constraints.join(' ')}`;
  const result = solved(text, { method, max_iterations: 3000, ...options });
  return { ...result, label: `${method}: ${result.status}: ${result.message}` };
}

const XY = 'x := 1; y := 1';
const XYZ = `${XY}; z := 1`;

const ASYMPTOTES: Record<string, Model> = {
  'along a hyperbola': [XY, 'y - x', 'y >= sqrt(1 + x^2)'],
  'along a shifted and stretched one': ['x; y', 'y + 3*x', 'y = sqrt(7 + 9*(x - 5)^2)'],
  'on which the run starts': ['x := 1e8; y := 1e8', 'y - x', 'y >= sqrt(1 + x^2)'],
  'in other units': ['x := 1e6; y := 1', '1e9*(y - x/1e6)', 'y >= sqrt(1 + (x/1e6)^2)'],
  'that is exponential': ['x; y', 'y - x', 'y >= log(1 + exp(x))'],
  'that begins far from zero': ['x := 1000; y', 'y - x', 'y >= x + exp(1000 - x)'],
  'in the objective': [XY, 'sqrt(1 + x^2) - y', '1e12*x = 1e12*y'],
  'along a cone': ['x; y; z', 'y - 0.6*x - 0.8*z', 'y >= sqrt(4 + x^2 + z^2)'],
  'that either of two variables can follow': [XYZ, 'z', 'z >= exp(x + y)'],
  'between steep walls': [XYZ, 'z + 3', 'z >= exp(-x) + (y - 2*x)^2'],
  'among thirty other variables': [
    `${XY}; u{1..30}`,
    'y - x + sum{i in 1..30} (u[i] - i)^2',
    'y >= sqrt(1 + x^2); sum{i in 1..30} u[i] <= 465',
  ],
};

const FADING_CONFLICTS: Record<string, Model> = {
  'by underflow': [XY, '(x + 1000)^2 + y^2', 'exp(x) <= 0'],
  'from the start': ['x := -800; y := 1', '(y - 2)^2', 'exp(x) <= 0'],
  'at a bound': ['x := 1, >= -900; y := 1', 'x + y^2', 'exp(x) <= 0'],
  'by rounding': [XY, '(y - 1)^2', 'tanh(x + y) >= 1'],
  'with no objective': [XY, '0', 'exp(x) + y^2 <= 0'],
  'beside a bound on another variable': ['x := 1; y := 1, >= 0', 'y^2', 'exp(x) + y <= 0'],
  'together with another': [XYZ, 'z^2', 'y >= exp(x); y + z^2 <= 0'],
  'in two variables at once': [XYZ, 'z^2', 'exp(-x^2 - y^2) <= 0'],
};

const NARROW_CONFLICTS: Record<string, Model> = {
  inequalities: [XY, 'x^2 + y^2', 'x + y >= 1 + 1e-7; x + y <= 1'],
  equalities: [XY, 'x^2 + y^2', '1e3*x + 1e3*y = 1e3 + 1e-4; x + y = 1'],
  'a disc and a line': [XY, 'x + y', 'x^2 + y^2 <= 1; x + y >= sqrt(2) + 1e-7'],
  'two discs': [XY, 'y', 'x^2 + y^2 <= 1; (x - 2 - 1e-7)^2 + y^2 <= 1'],
  'inequalities with no objective': [XY, '0', 'x + y >= 1 + 1e-7; x + y <= 1'],
};

for (const [kind, models] of Object.entries({
  'an asymptote': ASYMPTOTES,
  'a constraint that holds only on a tail,': FADING_CONFLICTS,
  'a narrow conflict of': NARROW_CONFLICTS,
})) {
  for (const [name, model] of Object.entries(models)) {
    test(`no solution: ${kind} ${name}`, () => {
      for (const method of METHODS) {
        const { status, label } = run(model, method);
        assert.ok(['stalled', 'limit', 'infeasible'].includes(status), label);
      }
    });
  }
}

test('the message says which kind it is', () => {
  assert.match(run(ASYMPTOTES['along a hyperbola'], 'sqp').message, /levels off as [xy] goes to infinity/);
  assert.match(
    run(FADING_CONFLICTS['by underflow'], 'sqp').message,
    /c0 fails by ever less as the variables run off/,
  );
  assert.match(run(NARROW_CONFLICTS.inequalities, 'auto').message, /c[01] and c[01] conflict\./);
});

test('a looser tolerance admits a narrow conflict', () => {
  assert.equal(run(NARROW_CONFLICTS.inequalities, 'auto', { tolerance: 1e-3 }).status, 'converged');
});

const FAR_CIRCLE = '(x - 1e7)^2 + (y - 1e7)^2 = 1';
const FAR = 'x := 1e7; y := 1e7';
const ORIGIN = 'x >= -1, <= 1; y; z';

/** Each starts at a stationary point that is no minimum, and has the least value given. */
const FALSE_STARTS: Record<string, [Model, number]> = {
  'a maximum on a circle far from zero': [['x := 1e7 + 1; y := 1e7', 'x - 1e7', FAR_CIRCLE], -1],
  'a maximum on a tiny circle': [
    ['x := 1 + 1e-6; y := 1', 'x', '1e12*((x - 1)^2 + (y - 1)^2) = 1'],
    1 - 1e-6,
  ],
  'a crest of a wave far from zero': [['x := 1e7; y := 1', 'y', 'y = cos(x - 1e7)'], -1],
  'an inflection far from zero': [[FAR, '(x - 1e7)^3 + (x - 1e7)^4', 'x = y'], -27 / 256],
  'a curved saddle in a constraint': [[ORIGIN, 'z', 'z >= (y - x^2)*(y - 2*x^2)'], -0.25],
  'a curved saddle in the objective': [[ORIGIN, '(y - x^2)*(z - 2*x^2)', 'y = z'], -0.25],
  'a curved saddle of sixth order': [[ORIGIN, 'z', 'z = (y - x^2)^2 - x^6'], -1],
  'a curved saddle with two walls': [
    [`${ORIGIN}; w`, 'z', 'z >= (y - x^2)*(y - 2*x^2) + (w - y - x)^2'],
    -0.25,
  ],
};

for (const [name, [model, least]] of Object.entries(FALSE_STARTS)) {
  test(`${name} is no minimum, and auto leaves it`, () => {
    assert.equal(run(model, 'sqp').status, 'not-a-minimum');
    const { status, objective, label } = run(model, 'auto');
    assert.equal(status, 'converged', label);
    assertClose(objective, least, 2e-7);
  });
}

const SOLVABLE: Record<string, [Model, number]> = {
  'a hyperbola that turns up at last': [[XY, 'y - 0.999999*x', 'y >= sqrt(1 + x^2)'], 1.414213209e-3],
  'an asymptote that a constraint closes': [[XY, 'y - x', 'y >= sqrt(1 + x^2); x + y <= 2000'], 5e-4],
  'an asymptote that a level floor cuts off': [[XY, 'y', 'y >= exp(-x); y + 0*x >= 1e-6'], 1e-6],
  'a ray of minima': [['x; y', '1 + (y - x)^2', 'x + y >= 1000'], 1],
  'a curve of minima': [[XYZ, 'z', 'z >= 2 + (x*y - 100)^2'], 2],
  'a minimum of eighth order': [[XY, 'y', 'y >= 1 + (x - 100)^8/1e16'], 1],
  'a curved valley that rises': [['x; y; z', 'z', 'z >= 1 + (y - x^2)^2 + x^4'], 1],
  'a tail with a little room': [[XY, 'x^2 + y^2', 'exp(x) <= 1e-30'], Math.log(1e-30) ** 2],
  'a tail on the right side of its limit': [[XY, '1 + (x - 100)^2 + y^2', 'tanh(x) <= 1'], 1],
  'a tail that another variable follows': [['x := 30; y', '(x + 1000)^2 + (y - 1)^2', 'y = exp(x)'], 1],
  'a tail times zero': [[XY, '(x + 100)^2 + (y + 1)^2', 'y*exp(x) = 0'], 1],
  'a stretch on which a constraint truly holds': [[XY, '1 + (x + 5)^2 + y^2', 'max(x, 0)^2 <= 0'], 1],
  'a narrow band': [[XY, 'x^2 + y^2', 'x + y >= 1 - 1e-7; x + y <= 1'], 0.5],
  'a constant typed to eight digits': [[XY, 'x^2 + y^2', 'x + y = 1; x/3 + y/3 = 0.33333333'], 0.5],
  'a constant typed to twelve digits': [[XY, 'x^2 + y^2', 'x + y = 1; x/3 + y/3 = 0.333333333333'], 0.5],
  'bounds that stand in for zero': [['x := 1, >= 1e-12; y := 1, >= 1e-12', '1 + x + 2*y', 'x + y = 0'], 1],
  'a disc of radius 1e-10': [[XY, '-x - y', 'x^2 + y^2 <= 1e-20'], -Math.sqrt(2e-20)],
  'a tiny ellipsoid': [['x := 1; y := 2; z := 3', 'x + y + z', 'x^2 + 4*y^2 + z^2 <= 1e-20'], -1.5e-10],
  'a tiny right side': [[XY, 'x^2 + y^2', 'x + y >= 1e-12'], 5e-25],
  'a cusp whose way down is open': [['x; y', '-x', 'y^2 = x^3; x + y^2 <= 2'], -1],
};

for (const [name, [model, least]] of Object.entries(SOLVABLE)) {
  test(`solution: ${name}`, () => {
    for (const method of METHODS) {
      const { status, objective, label } = run(model, method);
      if (method === 'auto') assert.equal(status, 'converged', label);
      if (status === 'converged') assertClose(objective, least, 2e-6, label);
    }
  });
}
