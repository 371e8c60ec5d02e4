// exp, log, sin and cos on both lanes at once, to within two units in the last place. Each reduces its
// argument to a short range (Cody and Waite, 1980) and sums a Taylor series there.
import { apply, type Code, CORE, integer } from './encoding';
import { assign, type Writer } from './writer';

/** Adding this rounds to a whole number, which is then the sum's low bits. */
const ROUNDER = 1.5 * 2 ** 52;
/** The parts add up to the constant. All but the last are short enough to be multiplied exactly. */
const LN2 = [0.6931471803691238, 1.9082149292705877e-10];
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const LARGEST_REDUCED_ANGLE = 1e6;
const LEAST_NORMAL = 2 ** -1022;

const add = (a: Code, b: Code): Code => apply('add', a, b);
const subtract = (a: Code, b: Code): Code => apply('subtract', a, b);
const multiply = (a: Code, b: Code): Code => apply('multiply', a, b);
const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));

/** The sum of coefficient(k) z^k for k below `terms`, by Estrin's scheme, whose chains are short. */
function series(writer: Writer, z: Code, terms: number, coefficient: (k: number) => number): Code {
  let parts = Array.from({ length: terms }, (_, k) => writer.constant(coefficient(k)));
  for (let power = z; ; power = writer.keep(multiply(power, power))) {
    parts = parts.flatMap((part, k) => {
      if (k % 2 === 1) return [];
      return [k + 1 < parts.length ? add(part, multiply(parts[k + 1], power)) : part];
    });
    if (parts.length === 1) return parts[0];
  }
}

/** x = k period + rest. The low bits of `bits` are k + bias. */
function reduce(writer: Writer, x: Code, period: number[], bias: number): { bits: Code; rest: Code } {
  const rounder = writer.constant(ROUNDER + bias);
  const bits = writer.keep(add(multiply(x, writer.constant(1 / (period[0] + period[1]))), rounder));
  const k = writer.keep(subtract(bits, rounder));
  const rest = period.reduce((left, part) => subtract(left, multiply(k, writer.constant(part))), x);
  return { bits, rest: writer.keep(rest) };
}

/** Where a lane of `unusual` is set, JavaScript's function replaces the result. */
function orElse(writer: Writer, result: Code, unusual: Code, name: 'log' | 'sin' | 'cos', x: Code): Code {
  const lane = (k: number): Code => writer.call(name, [apply('extract', x), k]);
  const exact = [apply('replace', apply('splat', lane(0)), lane(1)), 1];
  const local = writer.keep(result);
  const replacement = assign(local, apply('blend', exact, local, unusual));
  writer.body.push([apply('anyTrue', unusual), CORE.if, CORE.noResult, replacement, CORE.end]);
  return local;
}

export function exp(writer: Writer, x: Code): Code {
  const within = apply('quickMin', apply('quickMax', x, writer.constant(-746)), writer.constant(710));
  const { bits, rest } = reduce(writer, writer.keep(within), LN2, 2 * 1023);
  const tail = series(writer, rest, 12, (k) => 1 / factorial(k + 2));
  const reduced = add(writer.constant(1), add(rest, multiply(multiply(rest, rest), tail)));
  // 2^k comes as two factors, so that overflow and underflow happen by themselves.
  const half = writer.keep(apply('shiftRight', bits, integer(1)));
  const factors = [half, apply('subtractBits', bits, half)].map((k) => apply('shiftLeft', k, integer(52)));
  return writer.keep(factors.reduce(multiply, reduced));
}

/** x = 2^k (1 + f), and log(1 + f) = 2 atanh(s) with s = f / (2 + f). */
export function log(writer: Writer, x: Code): Code {
  const [one, root] = [writer.constant(1), writer.constant(Math.SQRT1_2)];
  const biased = writer.keep(
    apply('shiftRight', apply('addBits', x, apply('subtractBits', one, root)), integer(52)),
  );
  const k = writer.keep(
    subtract(apply('or', biased, writer.constant(2 ** 52)), writer.constant(2 ** 52 + 1023)),
  );
  const mantissa = apply('addBits', apply('subtractBits', x, apply('shiftLeft', biased, integer(52))), one);
  const f = writer.keep(subtract(mantissa, one));
  const s = writer.keep(apply('divide', f, add(f, writer.constant(2))));
  const z = writer.keep(multiply(s, s));
  const tail = series(writer, z, 10, (term) => 2 / (2 * term + 3));
  const [high, low] = LN2.map((part) => multiply(k, writer.constant(part)));
  const result = add(high, subtract(f, subtract(multiply(s, subtract(f, multiply(z, tail))), low)));
  const usual = apply(
    'and',
    apply('atMost', writer.constant(LEAST_NORMAL), x),
    apply('less', x, writer.constant(Infinity)),
  );
  return orElse(writer, result, writer.keep(apply('not', usual)), 'log', x);
}

/** The two share most of their work. The function that is returned finishes either. */
export function sineAndCosine(writer: Writer, x: Code): (name: 'sin' | 'cos') => Code {
  const { bits, rest } = reduce(writer, x, HALF_PI, 0);
  const z = writer.keep(multiply(rest, rest));
  const tail = (first: number): Code =>
    series(writer, z, 8, (k) => (-1) ** (k + 1) / factorial(2 * k + first));
  const sine = writer.keep(add(rest, multiply(multiply(rest, z), tail(3))));
  const cosine = writer.keep(add(writer.constant(1), multiply(z, tail(2))));
  const lowestBit = writer.constant(Number.MIN_VALUE);
  const odd = writer.keep(apply('subtractBits', writer.constant(0), apply('and', bits, lowestBit)));
  const unusual = writer.keep(apply('less', writer.constant(LARGEST_REDUCED_ANGLE), apply('abs', x)));
  return (name) => {
    // The cosine is the sine a quarter of a turn further on.
    const quarters = name === 'sin' ? bits : apply('addBits', bits, lowestBit);
    const sign = apply('shiftLeft', apply('shiftRight', quarters, integer(1)), integer(63));
    const value = name === 'sin' ? apply('blend', cosine, sine, odd) : apply('blend', sine, cosine, odd);
    return orElse(writer, apply('xor', value, sign), unusual, name, x);
  };
}
