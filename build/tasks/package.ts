import { Command } from 'commander';
import { build } from 'electron-builder';
import { buildDist } from '../dist';
import { builderConfig } from '../packaging/config';
import { archiveLinuxFolder, UNPACKED_LINUX_APP } from '../packaging/linux';
import { ROOT } from '../paths';
import { ensureElectron } from '../setup/electron';

const { installers, homepage } = new Command('npm run package --')
  .description('Builds the desktop app for this system in release/.')
  .option('--installers', "also build this system's installers, whose tools are downloaded")
  .option('--homepage <url>', 'the address of the project, which a deb must state')
  .parse()
  .opts<{ installers?: true; homepage?: string }>();

await buildDist();
const electron = ensureElectron();
if (!electron) process.exit(2);

const config = { ...builderConfig(electron), extraMetadata: homepage ? { homepage } : {} };
await build({ projectDir: ROOT, config, dir: !installers, publish: 'never' });
if (process.platform === 'linux') console.log(`Wrote ${archiveLinuxFolder(UNPACKED_LINUX_APP)}`);
