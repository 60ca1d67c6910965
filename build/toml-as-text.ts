/** Lets scripts that run from source import `.toml` files as text, as the bundles do. Load it with `--import`. */
import { register } from 'node:module';

const HOOKS = `
  export async function load(url, context, nextLoad) {
    if (!new URL(url).pathname.endsWith('.toml')) return nextLoad(url, context);
    const { source } = await nextLoad(url, { ...context, format: 'module' });
    return { format: 'module', source: 'export default ' + JSON.stringify(String(source)) };
  }`;

register(`data:text/javascript,${encodeURIComponent(HOOKS)}`);
