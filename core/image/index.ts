/** Raw images to write back to a chip: new data in old pages, and old pages on a new chip. */
export * from './block-use';
export * from './edits';
export * from './environment';
export * from './markers';
export * from './placement';
export * from './rewriter';
export * from './ubi';
