/** Figures for people. They do not follow the machine's locale, so that a report reads the same anywhere. */

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A probability as "1 in 370", or as "1 in 10^42" once it is tiny. */
export function formatOdds(probability: number): string {
  const digits = -Math.log10(probability);
  if (digits >= 9) return `1 in 10^${Math.floor(digits)}`;
  return `1 in ${formatCount(Math.round(Number((1 / probability).toPrecision(2))))}`;
}
