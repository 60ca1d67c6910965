/** GF(2^m) for the oracle, from the definition alone, so that an error in the product's tables shows. */
function buildField(poly) {
  const m = poly.toString(2).length - 1;

  /** The product of two polynomials, and then its remainder by long division. */
  function multiply(a, b) {
    let product = 0;
    for (let bit = 0; bit < m; bit++) product ^= ((b >> bit) & 1) * (a << bit);
    for (let bit = m - 2; bit >= 0; bit--) product ^= ((product >> (m + bit)) & 1) * (poly << bit);
    return product;
  }

  const powers = [1];
  while (powers.length < 2 ** m - 1) powers.push(multiply(powers.at(-1), 2));
  const inverse = (element) => powers.at(-powers.indexOf(element));
  return {
    m,
    multiply,
    divide: (a, b) => multiply(a, inverse(b)),
    /** α to a power that is not negative. */
    power: (exponent) => powers[exponent % powers.length],
  };
}

const fields = new Map();

export function plainField(poly) {
  if (!fields.has(poly)) fields.set(poly, buildField(poly));
  return fields.get(poly);
}
