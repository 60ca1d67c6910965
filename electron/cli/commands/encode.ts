import encode from '../../engine/operations/encode';
import { defineCommand } from '../command';
import { showImage } from '../views/image';

export default defineCommand(encode, {
  summary: 'turn user data into a raw image, with parity',
  examples: {
    'A patched firmware, ready to be written back': 'encode firmware.bin -c layout.toml -o firmware.raw',
    'For a controller': 'encode firmware.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4 -o qcom.raw',
    'To write a dump back with its flips undone instead': 'repair dump.bin -c layout.toml -o repaired.raw',
  },
  show(result, { output }, { terminal }) {
    terminal.result(result, () => showImage(terminal, output, result));
  },
});
