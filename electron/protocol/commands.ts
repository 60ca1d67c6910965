export interface CommandInfo {
  readonly label: string;
  /** The page handles the keys, and menus only show them. Ctrl stands for Cmd on macOS. */
  readonly shortcut?: string;
  readonly worksWithoutDump?: boolean;
}

const TABLE = {
  openDump: { label: 'Open dump…', shortcut: 'Ctrl+O', worksWithoutDump: true },
  openSample: { label: 'Open the sample', worksWithoutDump: true },
  reloadDump: { label: 'Reload dump', shortcut: 'F5' },
  closeDump: { label: 'Close dump', shortcut: 'Ctrl+W' },
  newConfig: { label: 'New config from the present layout' },
  openConfig: { label: 'Open config…', shortcut: 'Ctrl+Shift+O' },
  saveConfig: { label: 'Save config', shortcut: 'Ctrl+S' },
  saveConfigAs: { label: 'Save config as…', shortcut: 'Ctrl+Shift+S' },
  openCase: { label: 'Open case…', worksWithoutDump: true },
  saveCase: { label: 'Save case' },
  saveCaseAs: { label: 'Save case as…' },
  export: { label: 'Export partitions…', shortcut: 'Ctrl+E' },
  exportOptions: { label: 'Export with options…', shortcut: 'Ctrl+Shift+E' },
  extract: { label: 'Extract all files…', shortcut: 'Ctrl+Shift+X' },
  extractOptions: { label: 'Extract with options…' },
  saveSelection: { label: 'Save the selected files…', shortcut: 'Ctrl+Shift+F' },
  encode: { label: 'Encode user data to a raw image…' },
  patch: { label: 'Patch the dump…' },
  repair: { label: 'Write repaired dump…' },
  closeWindow: { label: 'Quit', shortcut: 'Ctrl+Q', worksWithoutDump: true },
  undo: { label: 'Undo', shortcut: 'Ctrl+Z' },
  redo: { label: 'Redo', shortcut: 'Ctrl+Shift+Z' },
  find: { label: 'Find…', shortcut: 'Ctrl+F' },
  goTo: { label: 'Go to…', shortcut: 'Ctrl+G' },
  bookmark: { label: 'Bookmark these bytes', shortcut: 'Ctrl+B' },
  showOnChip: { label: 'Show on the chip', shortcut: 'Ctrl+J' },
  layoutStage: { label: 'Layout', shortcut: 'Ctrl+1' },
  chipStage: { label: 'Chip', shortcut: 'Ctrl+2' },
  filesStage: { label: 'Files', shortcut: 'Ctrl+3' },
  caseStage: { label: 'Case', shortcut: 'Ctrl+4' },
  viewRaw: { label: 'Raw bytes' },
  viewCorrected: { label: 'Corrected bytes' },
  viewUser: { label: 'User data' },
  detect: { label: 'Detect layout', shortcut: 'Ctrl+D' },
  tables: { label: 'Find partition tables…', shortcut: 'Ctrl+T' },
  chip: { label: 'Identify chip…', worksWithoutDump: true },
  merge: { label: 'Merge several reads…', worksWithoutDump: true },
  compare: { label: 'Compare with another dump…' },
  verify: { label: 'Verify an export or a case…', worksWithoutDump: true },
  batch: { label: 'Extract several dumps…', worksWithoutDump: true },
  timeline: { label: 'Write a timeline…' },
  mount: { label: 'Mount partitions…' },
  shortcuts: { label: 'Keyboard shortcuts', shortcut: 'F1', worksWithoutDump: true },
} satisfies Record<string, CommandInfo>;

/** What a menu item, a key or a button can ask the window to do. */
export type Command = keyof typeof TABLE;

export const COMMANDS: Readonly<Record<Command, CommandInfo>> = TABLE;
