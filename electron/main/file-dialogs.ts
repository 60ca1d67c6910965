import type { FileFilter, OpenDialogOptions } from 'electron';
import { CASE_EXTENSION } from '../../core/case';
import { FILE_SETTINGS, type FileKey } from '../../core/input';
import type { Purpose } from '../protocol';
import type { Access } from './chosen-paths';

interface FileDialog {
  readonly title: string;
  /** What the page may then do with the chosen path. */
  readonly grants: readonly Access[];
  /** A dialog without them asks for a name to save under. */
  readonly properties?: OpenDialogOptions['properties'];
  readonly buttonLabel?: string;
  readonly filters?: FileFilter[];
}

const ONE_FILE = { grants: ['read'], properties: ['openFile'] } satisfies Partial<FileDialog>;
const FILES = { grants: ['read'], properties: ['openFile', 'multiSelections'] } satisfies Partial<FileDialog>;
const FOLDER = { properties: ['openDirectory', 'createDirectory'] } satisfies Partial<FileDialog>;
const TOML = [
  { name: 'Configs', extensions: ['toml'] },
  { name: 'All files', extensions: ['*'] },
];
const CASES = [{ name: 'Cases', extensions: [CASE_EXTENSION.slice(1)] }];

const SIDE_FILES = Object.fromEntries(
  FILE_SETTINGS.map(({ key, label }): [FileKey, FileDialog] => [
    key,
    { ...ONE_FILE, title: `Choose the ${label}` },
  ]),
) as Record<FileKey, FileDialog>;

export const FILE_DIALOGS: Readonly<Record<Purpose, FileDialog>> = {
  dump: { ...FILES, title: 'Open a dump, or all of its parts' },
  ...SIDE_FILES,
  config: { ...ONE_FILE, title: 'Open a config', grants: ['read', 'saveConfig'], filters: TOML },
  keyFile: { ...ONE_FILE, title: 'Choose the key file' },
  userData: { ...ONE_FILE, title: 'Choose the user data to encode' },
  content: { ...ONE_FILE, title: 'Choose the new content' },
  otherDump: { ...ONE_FILE, title: 'Choose the other dump' },
  record: {
    ...ONE_FILE,
    title: "Choose an export's report.json, or a case",
    filters: [{ name: 'Reports and cases', extensions: ['json', CASE_EXTENSION.slice(1)] }],
  },
  batch: { ...FILES, title: 'Choose the dumps, each in one file' },
  chipRecord: { ...ONE_FILE, title: 'Open a parameter page' },
  reads: { ...FILES, title: 'Choose reads of one chip' },
  case: { ...ONE_FILE, title: 'Open a case', grants: ['read', 'saveCase'], filters: CASES },
  saveCase: { title: 'Save the case', grants: ['read', 'saveCase'], filters: CASES },
  saveConfig: { title: 'Save the config', grants: ['read', 'saveConfig'], filters: TOML },
  saveImage: { title: 'Save the raw image', grants: ['read', 'saveImage', 'reveal'] },
  saveBody: { title: 'Save the timeline', grants: ['saveImage', 'reveal'] },
  exportFolder: { ...FOLDER, title: 'Export to a folder', buttonLabel: 'Export', grants: ['exportFolder'] },
  extractFolder: {
    ...FOLDER,
    title: 'Extract to a folder',
    buttonLabel: 'Extract',
    grants: ['exportFolder'],
  },
  batchFolder: {
    ...FOLDER,
    title: 'Extract to a folder',
    buttonLabel: 'Extract',
    grants: ['exportFolder', 'reveal'],
  },
  mountFolder: { ...FOLDER, title: 'Mount in an empty folder', grants: ['mountFolder', 'reveal'] },
};

export const PURPOSES = Object.keys(FILE_DIALOGS) as Purpose[];
