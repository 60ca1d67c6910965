/** Roots of monic polynomials up to degree 4. Each solver fails unless all roots are in the field and distinct. */
import { divide, exp, logOfNonZero, logQuotient, multiply, reduce, square, squareRoot } from './field';
import { POLYNOMIAL_BYTES } from './polynomial';
import { CUBIC, fieldOrder, QUADRATIC } from './resident';
import { get, set } from './words';

export const ROOTS = memory.data(POLYNOMIAL_BYTES, 16);

/** A root of x² + ax + b, or -1; the other is that plus a. With x = ay it becomes y² + y = b/a². */
function quadraticRoot(a: i32, b: i32): i32 {
  if (a === 0) return -1;
  const y: i32 = load<u16>((divide(b, square(a)) as usize) << 1, QUADRATIC);
  return y === 0 ? -1 : multiply(a, y);
}

function solveQuadratic(roots: usize, a: i32, b: i32): bool {
  const root = quadraticRoot(a, b);
  set(roots, 0, root);
  set(roots, 1, root ^ a);
  return root >= 0;
}

/** A root of x³ + px + q, or 0 where it is plain that there are not three. With x = y·√p: y³ + y = q/√p³. */
function depressedCubicRoot(p: i32, q: i32): i32 {
  if (q === 0) return 0;
  const logQ = logOfNonZero(q);
  if (p === 0) return fieldOrder % 3 === 0 && logQ % 3 === 0 ? exp(logQ / 3) : 0;
  const scale = squareRoot(p);
  const constant = exp(logQuotient(logQ, reduce(logOfNonZero(p) + logOfNonZero(scale))));
  return multiply(scale, load<u16>((constant as usize) << 1, CUBIC));
}

/** x³ + ax² + bx + c. Shifting x by a removes the square; one root then leaves a quadratic. */
function solveCubic(roots: usize, a: i32, b: i32, c: i32): bool {
  const p = square(a) ^ b;
  const root = depressedCubicRoot(p, multiply(a, b) ^ c);
  if (root === 0 || !solveQuadratic(roots, root, square(root) ^ p)) return false;
  set(roots, 0, get(roots, 0) ^ a);
  set(roots, 1, get(roots, 1) ^ a);
  set(roots, 2, root ^ a);
  return true;
}

/** x⁴ + px² + qx + r = (x² + sx + u)(x² + sx + v), where s³ + ps + q = 0, u + v = q/s and uv = r. */
function solveAffineQuartic(roots: usize, p: i32, q: i32, r: i32): bool {
  const s = depressedCubicRoot(p, q);
  if (s === 0) return false;
  const sum = divide(q, s);
  const u = quadraticRoot(sum, r);
  return u >= 0 && solveQuadratic(roots, s, u) && solveQuadratic(roots + 8, s, u ^ sum);
}

/** x⁴ + ax³ + bx² + cx + d. With x = √(c/a) + 1/y the cube drops out. */
function solveQuartic(roots: usize, a: i32, b: i32, c: i32, d: i32): bool {
  if (a === 0) return solveAffineQuartic(roots, b, c, d);
  const shiftSquared = divide(c, a);
  const shift = squareRoot(shiftSquared);
  const leading = multiply(shiftSquared, shiftSquared ^ b) ^ d;
  if (leading === 0) return false;
  const p = divide(multiply(a, shift) ^ b, leading);
  if (!solveAffineQuartic(roots, p, divide(a, leading), divide(1, leading))) return false;
  for (let i = 0; i < 4; i++) set(roots, i, exp(fieldOrder - logOfNonZero(get(roots, i))) ^ shift);
  return true;
}

export function solveInClosedForm(roots: usize, monic: usize, degree: i32): bool {
  if (degree === 4) return solveQuartic(roots, get(monic, 3), get(monic, 2), get(monic, 1), get(monic, 0));
  if (degree === 3) return solveCubic(roots, get(monic, 2), get(monic, 1), get(monic, 0));
  if (degree === 2) return solveQuadratic(roots, get(monic, 1), get(monic, 0));
  set(roots, 0, get(monic, 0));
  return true;
}
