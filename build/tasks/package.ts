import { resolve } from 'node:path';
import { Command } from 'commander';
import { build } from 'electron-builder';
import { buildDist } from '../dist';
import { builderConfig } from '../packaging/config';
import { buildDeb } from '../packaging/deb';
import { archiveLinuxFolder, unpackedLinuxApp, type LinuxPackaging } from '../packaging/linux';
import { RELEASE, ROOT } from '../paths';
import { ensureElectron } from '../setup/electron';
import { hasCommand } from '../setup/system';

const options = new Command('npm run package --')
  .description('Builds the desktop app for this system.')
  .option('--output <folder>', 'where to write it (default: release/)')
  .option('--installers', "also build this system's installers, whose tools are downloaded")
  .option('--homepage <url>', 'the address of the project, for the packages to state')
  .option('--no-compress', 'on Linux, save the time that compressing takes')
  .parse()
  .opts<LinuxPackaging & { output?: string; installers?: true }>();
const { installers, homepage } = options;
const output = resolve(process.env.INIT_CWD ?? '.', options.output ?? RELEASE);

await buildDist();
const electron = ensureElectron();
if (!electron) process.exit(2);

const config = { ...builderConfig(electron, output), extraMetadata: homepage ? { homepage } : {} };
await build({ projectDir: ROOT, config, dir: !installers, publish: 'never' });
if (process.platform === 'linux') {
  const app = unpackedLinuxApp(output);
  console.log(`Wrote ${await archiveLinuxFolder(app, options)}`);
  console.log(hasCommand('dpkg-deb') ? `Wrote ${buildDeb(app, options)}` : 'No .deb: that needs dpkg-deb.');
}
