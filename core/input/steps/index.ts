import { concat } from './concat';
import { interleave } from './interleave';
import { oobFile } from './oob-file';
import { place } from './place';
import { swap } from './swap';
import { trim } from './trim';

/** Every input step, in the order that leads from unpacked files to the chip's raw pages. */
export const INPUT_STEPS = [place, concat, trim, oobFile, interleave, swap] as const;
