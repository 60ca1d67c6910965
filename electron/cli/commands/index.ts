/** The commands, in the order of the help. Only the one that is asked for is loaded, which keeps start-up quick. */
export const COMMANDS = {
  extract: () => import('./extract'),
  files: () => import('./files'),
  cat: () => import('./cat'),
  grep: () => import('./grep'),
  list: () => import('./list'),
  scan: () => import('./scan'),
  export: () => import('./export'),
  encode: () => import('./encode'),
  repair: () => import('./repair'),
  patch: () => import('./patch'),
  detect: () => import('./detect'),
  partitions: () => import('./partitions'),
  mount: () => import('./mount'),
  merge: () => import('./merge'),
  chip: () => import('./chip'),
  sample: () => import('./sample'),
};
