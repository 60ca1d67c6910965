import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasDisplay } from '../../../electron/launcher/locate';

/** Runs `work` with a virtual display of its own, or where Xvfb is missing, on the desktop. */
export async function withDisplay<Result>(work: () => Promise<Result>): Promise<Result> {
  if (process.platform !== 'linux') return work();
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const number = await new Promise((resolve) => {
    server.stdout.once('data', (line) => resolve(String(line).trim()));
    for (const failure of ['error', 'exit']) server.once(failure, () => resolve(undefined));
  });
  if (number === undefined) {
    if (hasDisplay()) return work();
    throw new Error('The window needs a display, or Xvfb. "npm run setup" names the packages.');
  }

  const before = { ...process.env };
  Object.assign(process.env, { DISPLAY: `:${number}`, XDG_SESSION_TYPE: 'x11' });
  delete process.env.WAYLAND_DISPLAY;
  try {
    return await work();
  } finally {
    for (const name of ['DISPLAY', 'XDG_SESSION_TYPE']) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, before);
    server.kill();
    await once(server, 'exit');
  }
}
