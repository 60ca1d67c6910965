import cat from '../../engine/operations/cat';
import { defineCommand } from '../command';

export default defineCommand(cat, {
  summary: 'write one file of a dump to standard output',
  examples: {
    'By its path': 'cat dump.bin /etc/hostname',
    'A deleted one': 'cat dump.bin -c chip.toml /etc/old-wifi.conf --deleted',
  },
  writesText: true,
  piped: 'itself',
  showUpdate: (piece, _, { terminal }) => terminal.bytes(piece),
  show: (result, _, { terminal }) => terminal.result(result, () => {}),
});
