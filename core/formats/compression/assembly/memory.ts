/** The kernel's memory, at fixed addresses. What is never touched costs nothing. */

/** Past the input come zeros, more than any packet reads. */
export const INPUT: usize = 0x1000;
/** A 16-bit probability for each context. The most literal tables that properties can ask for take 6 MiB. */
export const ODDS: usize = 0x20000;
/** All that was unpacked since the dictionary's start. It reaches to the end of the memory. */
export const DICTIONARY: usize = 0x640000;
