/** What npm runs before it packs the project, as it also does for an install from git. */
import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import lockfile from '../../package-lock.json';
import manifest from '../../package.json';
import { buildDist } from '../dist';
import { ROOT } from '../paths';

/**
 * For a global install from git, npm first links its temporary clone into the global folder, in place of the
 * dependencies that it has put there. It would then unpack the package through that link, and delete both together.
 */
function replaceLinkToTemporaryClone(): void {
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
  for (const [path, entry] of Object.entries(lockfile.packages)) {
    if (path !== '' && !('dev' in entry) && existsSync(join(ROOT, path)))
      cpSync(join(ROOT, path), join(place, path), { recursive: true });
  }
}

await buildDist();
replaceLinkToTemporaryClone();
