import repair from '../../engine/operations/repair';
import { defineCommand } from '../command';
import { conclude } from '../outcome';
import { showImage } from '../views/image';

export default defineCommand(repair, {
  summary: 'write the dump back in raw form, with its flips undone and all else untouched',
  examples: { 'A clean image for a new chip': 'repair dump.bin -c layout.toml -o clean.raw' },
  show: (result, request, session) =>
    conclude(request, result, session, () => showImage(session.terminal, request.output, result)),
});
