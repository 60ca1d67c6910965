import { version } from '../../package.json';

/** The bundler fills it in. */
declare const BUILD_COMMIT: string | null | undefined;

/** What made a report. The commit is null where the build was not made from a clone. */
export const BUILD = { version, commit: typeof BUILD_COMMIT === 'string' ? BUILD_COMMIT : null };
