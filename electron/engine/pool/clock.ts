/** Like `performance.now()`, whose first use costs a short command milliseconds. */
export const clockMs = (): number => 1000 * process.uptime();
