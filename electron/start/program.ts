/** All that runs under plain Node, as one bundle. Each part is evaluated only when it is asked for. */
export const cli = () => import('../cli/run');
export const worker = () => import('../engine/worker');
