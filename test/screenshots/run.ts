import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Argument, Command } from 'commander';
import { APP_FOLDER } from '../../electron/engine/bundles';
import { withDisplay } from '../e2e/support/display';
import { makeTempFolder } from '../e2e/support/launch';
import { type Scene, Studio } from './studio';

/** This scene is for judging a change to the design. No page shows its pictures. */
const REVIEW = 'states';

const names = readdirSync(join(import.meta.dirname, 'scenes')).map((file) => basename(file, '.ts'));
const { args } = new Command('npm run screenshots --')
  .description(`Makes the pictures in docs/images. Those of "${REVIEW}" go to test-results/${REVIEW}.`)
  .addArgument(new Argument('[scenes...]', `the scenes to run (default: all but "${REVIEW}")`).choices(names))
  .parse();

await withDisplay(async () => {
  for (const name of args.length > 0 ? args : names.filter((each) => each !== REVIEW)) {
    const scene: Scene = (await import(`./scenes/${name}.ts`)).default;
    const album = join(APP_FOLDER, name === REVIEW ? `test-results/${REVIEW}` : 'docs/images');
    const studio = new Studio(makeTempFolder(), album);
    try {
      await scene(studio);
    } finally {
      await studio.close();
      rmSync(studio.folder, { recursive: true, force: true });
    }
  }
});
