// exp, log, sin and cos on both lanes at once, to within two units in the last place. Each reduces its
// argument to a short range (Cody and Waite, 1980) and sums a polynomial there: a Taylor series, shortened
// by Chebyshev economisation on that range for as long as the relative error stays under 3e-17.
import { apply, type Code, integer } from './encoding';
import type { Local, Writer } from './writer';

/** Adding this rounds to a whole number, which is then the sum's low bits. */
const ROUNDER = 1.5 * 2 ** 52;
/** The parts add up to the constant. All but the last are short enough to be multiplied exactly. */
const LN2 = [0.6931471803691238, 1.9082149292705877e-10];
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
const LARGEST_SMALL_ANGLE = 0.785;
const LARGEST_REDUCED_ANGLE = 1e6;
const LEAST_NORMAL = 2 ** -1022;

/** (exp(r) - 1 - r) / r^2 in powers of r, for |r| <= 0.3466. */
const EXP_TAIL = [
  0.5000000000000001, 0.1666666666666667, 0.04166666666662413, 0.008333333333326136, 0.001388888891721154,
  0.00019841269874817515, 2.4801521299750923e-5, 2.75572554044176e-6, 2.7620086491464514e-7,
  2.5105215165649368e-8,
];
/** (sin(r) - r) / r^3 and (cos(r) - 1) / r^2 in powers of r^2, for |r| <= 0.7854. */
const SIN_TAIL = [
  -0.16666666666666666, 0.00833333333333095, -0.00019841269836759707, 2.755731610306132e-6,
  -2.505113193826738e-8, 1.5918135276690886e-10,
];
const COS_TAIL = [
  -0.5, 0.04166666666666664, -0.0013888888888880777, 2.4801587293694825e-5, -2.7557315566764273e-7,
  2.0875886798171374e-9, -1.136800186302434e-11,
];
/** 2 (atanh(s) - s) / s^3 in powers of s^2, for s^2 <= 0.02944. */
const LOG_TAIL = [
  0.666666666666667, 0.3999999999989895, 0.28571428626199113, 0.22222211101879027, 0.18182891314269,
  0.15331654528864483, 0.1461722010170369,
];

const add = (a: Code, b: Code): Code => apply('add', a, b);
const subtract = (a: Code, b: Code): Code => apply('subtract', a, b);
const multiply = (a: Code, b: Code): Code => apply('multiply', a, b);

/** The sum of coefficients[k] z^k, by Estrin's scheme, whose chains are short. */
function series(writer: Writer, z: Code, coefficients: number[]): Code {
  let parts = coefficients.map((coefficient) => writer.constant(coefficient));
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

/** In the lanes of `mask`, JavaScript's function of x replaces the result. */
function correct(writer: Writer, result: Local, mask: Code, name: 'log' | 'sin' | 'cos', x: Code): void {
  const lane = (k: number): Code => writer.call(name, [apply('extract', x), k]);
  const exact = [apply('replace', apply('splat', lane(0)), lane(1)), 1];
  writer.set(result, apply('blend', exact, result, mask));
}

export function exp(writer: Writer, x: Code): Code {
  const within = apply('quickMin', apply('quickMax', x, writer.constant(-746)), writer.constant(710));
  const { bits, rest } = reduce(writer, writer.keep(within), LN2, 2 * 1023);
  const tail = series(writer, rest, EXP_TAIL);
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
  const tail = series(writer, z, LOG_TAIL);
  const [high, low] = LN2.map((part) => multiply(k, writer.constant(part)));
  const result = writer.keep(
    add(high, subtract(f, subtract(multiply(s, subtract(f, multiply(z, tail))), low))),
  );
  const usual = apply(
    'and',
    apply('atMost', writer.constant(LEAST_NORMAL), x),
    apply('less', x, writer.constant(Infinity)),
  );
  const unusual = writer.keep(apply('not', usual));
  writer.when(unusual, () => correct(writer, result, unusual, 'log', x));
  return result;
}

/** The two share most of their work, and small angles need no reducing. */
export function sineAndCosine(writer: Writer, x: Code): { sin: Code; cos: Code } {
  const exceeds = (limit: number): Code =>
    writer.keep(apply('less', writer.constant(limit), apply('abs', x)));
  const large = exceeds(LARGEST_SMALL_ANGLE);
  const rest = writer.keep(x);
  const { bits } = writer.when(large, () => {
    const reduced = reduce(writer, x, HALF_PI, 0);
    writer.set(rest, reduced.rest);
    return reduced;
  });
  const z = writer.keep(multiply(rest, rest));
  const sin = writer.keep(add(rest, multiply(multiply(rest, z), series(writer, z, SIN_TAIL))));
  const cos = writer.keep(add(writer.constant(1), multiply(z, series(writer, z, COS_TAIL))));
  writer.when(large, () => {
    const lowestBit = writer.constant(Number.MIN_VALUE);
    const odd = writer.keep(apply('subtractBits', writer.constant(0), apply('and', bits, lowestBit)));
    const signed = (value: Code, quarters: Code): Code =>
      apply('xor', value, apply('shiftLeft', apply('shiftRight', quarters, integer(1)), integer(63)));
    // The cosine is the sine a quarter of a turn further on.
    const turned = writer.keep(signed(apply('blend', sin, cos, odd), apply('addBits', bits, lowestBit)));
    writer.set(sin, signed(apply('blend', cos, sin, odd), bits));
    writer.set(cos, turned);
    const huge = exceeds(LARGEST_REDUCED_ANGLE);
    writer.when(huge, () => {
      correct(writer, sin, huge, 'sin', x);
      correct(writer, cos, huge, 'cos', x);
    });
  });
  return { sin, cos };
}
