/** A message that the window's own code would never send. */
export class Refusal extends Error {}
