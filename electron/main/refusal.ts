/** A message that the window's own code would never send. */
export class Refusal extends Error {}

/** The user answered a question with no. */
export class Declined extends Error {}
