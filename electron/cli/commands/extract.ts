import { join } from 'node:path';
import { isBareImage } from '../../../core/layout/bare';
import extract from '../../engine/operations/extract';
import { defineCommand } from '../command';
import { conclude } from '../outcome';
import { showExtracted } from '../views/files';

export default defineCommand(extract, {
  summary: 'write the files of a dump, each with a verdict',
  examples: {
    'From the dump alone': 'extract dump.bin -o out',
    'With deleted files and earlier versions': 'extract dump.bin -c chip.toml -o history --deleted',
    'One folder, even if it is damaged': 'extract dump.bin -o logs --only /var/log --keep-going',
  },
  show(result, request, session) {
    const { terminal } = session;
    const show = () => {
      if (result.files) showExtracted(terminal, result.files, request.directory);
      terminal.line(
        'Report: ',
        ['report.html', 'files.json'].map((name) => join(request.directory, name)).join(', '),
      );
    };
    if (isBareImage(request.config)) return terminal.result(result, show);
    return conclude(request, result, session, () => {
      terminal.line();
      show();
    });
  },
});
