/** What npm runs before it packs the project, as it also does for an install from git. */
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import manifest from '../../package.json';
import { buildDist } from '../dist';
import { ROOT } from '../paths';

/**
 * For a global install from git, npm first links its temporary clone into the global folder. It would then
 * unpack the package through that link, and delete both together.
 */
function dropLinkToTemporaryClone(): void {
  const {
    npm_config_global: isGlobal,
    npm_config_global_prefix: prefix,
    _PACOTE_NO_PREPARE_: isLinking,
  } = process.env;
  if (isGlobal !== 'true' || !prefix || isLinking || !basename(ROOT).startsWith('git-clone')) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(place) !== ROOT) return;
  unlinkSync(place);
  mkdirSync(place);
}

await buildDist();
dropLinkToTemporaryClone();
