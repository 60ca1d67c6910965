import files from '../../engine/operations/files';
import { defineCommand } from '../command';
import { showListing } from '../views/files';

export default defineCommand(files, {
  summary: 'list the files of a dump, each with a verdict',
  examples: {
    'From the dump alone': 'files dump.bin',
    'With what was deleted, for a script': 'files dump.bin -c chip.toml --deleted --json',
  },
  show: (listing, _, { terminal }) => terminal.result(listing, () => showListing(terminal, listing)),
});
