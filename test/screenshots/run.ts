import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Argument, Command } from 'commander';
import { APP_FOLDER } from '../../electron/engine/bundles';
import { withDisplay } from '../e2e/support/display';
import { makeTempFolder } from '../e2e/support/launch';
import { type Scene, Studio } from './studio';

/** These scenes are for judging a change to the design. No page shows their pictures. */
const REVIEWS = ['stages', 'states'];

const names = readdirSync(join(import.meta.dirname, 'scenes')).map((file) => basename(file, '.ts'));
const { args } = new Command('npm run screenshots --')
  .description(`Makes the pictures in docs/images. Those of ${REVIEWS.join(' and ')} go to test-results.`)
  .addArgument(new Argument('[scenes...]', 'the scenes to run (default: those of the docs)').choices(names))
  .parse();

await withDisplay(async () => {
  for (const name of args.length > 0 ? args : names.filter((each) => !REVIEWS.includes(each))) {
    const scene: Scene = (await import(`./scenes/${name}.ts`)).default;
    const album = join(APP_FOLDER, REVIEWS.includes(name) ? `test-results/${name}` : 'docs/images');
    const studio = new Studio(makeTempFolder(), album);
    try {
      await scene(studio);
    } finally {
      await studio.close();
      rmSync(studio.folder, { recursive: true, force: true });
    }
  }
});
