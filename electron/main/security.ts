import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { protocol, type Session, type WebContents } from 'electron';
import { bundlePath } from '../engine/bundles';

const SCHEME = 'nandscope';
const ORIGIN = `${SCHEME}://app/`;
export const PAGE_URL = `${ORIGIN}index.html`;

/** All that the page can load. With a scheme of its own it has none of the reach of a file: page. */
const PAGE_FILES = new Map([
  ['index.html', 'text/html'],
  ['index.js', 'text/javascript'],
  ['index.css', 'text/css'],
]);

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

async function servePage({ url }: Request): Promise<Response> {
  const name = url.slice(ORIGIN.length);
  const type = url.startsWith(ORIGIN) && PAGE_FILES.get(name);
  if (!type) return new Response(null, { status: 404 });
  const content = await readFile(join(dirname(bundlePath('renderer/index.html')), name));
  return new Response(content, { headers: { 'Content-Type': `${type}; charset=utf-8` } });
}

/** No network, no downloads, and no permission but to copy text. */
export function confineSession(session: Session): void {
  const isAllowed = (permission: string) => permission === 'clipboard-sanitized-write';
  session.protocol.handle(SCHEME, servePage);
  session.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !url.startsWith(ORIGIN) }));
  session.setPermissionRequestHandler((_, permission, answer) => answer(isAllowed(permission)));
  session.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  session.on('will-download', (event) => event.preventDefault());
  // The spell checker would fetch its dictionaries.
  session.setSpellCheckerLanguages([]);
}

/** The window shows our page and nothing else, ever. */
export function confineContents(contents: WebContents): void {
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
}
