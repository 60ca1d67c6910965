import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '..');
export const DIST = join(ROOT, 'dist');
export const RELEASE = join(ROOT, 'release');
export const ICON = join(ROOT, 'build/icons/icon.png');
export const NOTICES = join(DIST, 'THIRD-PARTY-NOTICES.txt');
