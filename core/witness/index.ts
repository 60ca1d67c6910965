/** The content's checksums as a second witness beside the ECC. */
export { BlockWitness, rescueBlock } from './blocks';
export { ImageWitness } from './images';
export { needsSpare } from './spare';
export { cutContent, type Tail } from './blank-tail';
