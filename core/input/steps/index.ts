import { concat } from './concat';
import { interleave } from './interleave';
import { member } from './member';
import { oobFile } from './oob-file';
import { place } from './place';
import { slips } from './slips';
import { start } from './start';
import { swap } from './swap';
import { trim } from './trim';

/** Every input step, in the order that leads from unpacked files to the chip's raw pages. */
export const INPUT_STEPS = [member, place, concat, trim, oobFile, interleave, swap, slips, start] as const;
