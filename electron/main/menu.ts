import { app, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, type Command, type ThemeChoice, type WindowEvent } from '../protocol';
import type { Settings } from './settings';

const IS_MAC = process.platform === 'darwin';
const SEPARATOR: Item = { type: 'separator' };
const TYPING_HISTORY: Item[] = [
  { role: 'undo', label: 'Undo typing' },
  { role: 'redo', label: 'Redo typing' },
];
const THEMES: Record<ThemeChoice, string> = { system: 'As the system', light: 'Light', dark: 'Dark' };

function showAbout() {
  void dialog.showMessageBox({
    message: `nandscope ${app.getVersion()}`,
    detail: `See, work out and correct the page layout of raw NAND dumps.\nApache-2.0 licence. Electron ${process.versions.electron}.`,
  });
}

export function installMenu(settings: Settings, hasDump: boolean, send: (event: WindowEvent) => void): void {
  const { theme, recentDumps } = settings.values;

  const items = (...commands: Command[]) =>
    commands.map((command): Item => {
      const { label, shortcut, worksWithoutDump = false } = COMMANDS[command];
      return {
        id: command,
        label,
        enabled: hasDump || worksWithoutDump,
        accelerator: shortcut?.replace('Ctrl', 'CmdOrCtrl'),
        registerAccelerator: false,
        click: () => send({ type: 'command', command }),
      };
    });

  const recent: Item[] = [
    // A lone & would mark a mnemonic and vanish from the name.
    ...recentDumps.map((files) => ({
      label: files.paths[0].replaceAll('&', '&&'),
      click: () => send({ type: 'open', files }),
    })),
    SEPARATOR,
    { label: 'Clear the list', click: () => settings.change({ recentDumps: [] }) },
  ];

  const themes = Object.entries(THEMES).map(([choice, label]): Item => ({
    id: `theme-${choice}`,
    label,
    type: 'radio',
    checked: choice === theme,
    click: () => settings.change({ theme: choice as ThemeChoice }),
  }));

  const menu = (label: string, ...groups: Item[][]): Item => ({
    label,
    submenu: groups.flatMap((group, index) => (index === 0 ? group : [SEPARATOR, ...group])),
  });
  const roles = (...names: Item['role'][]) => names.map((role): Item => ({ role }));

  // On macOS, a key that the page leaves to a text field reaches it only through the menu's role.
  const history = IS_MAC
    ? [...TYPING_HISTORY, ...items('undo', 'redo').map((item) => ({ ...item, accelerator: undefined }))]
    : items('undo', 'redo');

  const template = [
    ...(IS_MAC ? roles('appMenu') : []),
    menu(
      '&File',
      [
        ...items('openDump'),
        { label: 'Open recent', enabled: recentDumps.length > 0, submenu: recent },
        ...items('openSample', 'reloadDump', 'closeDump'),
      ],
      items('newConfig', 'openConfig', 'saveConfig', 'saveConfigAs'),
      items('openCase', 'saveCase', 'saveCaseAs'),
      items('extract', 'extractOptions', 'saveSelection', 'export', 'exportOptions'),
      items('patch', 'encode', 'repair'),
      items('closeWindow'),
    ),
    menu(
      '&Edit',
      history,
      roles('cut', 'copy', 'paste', 'selectAll'),
      items('find', 'goTo', 'showOnChip', 'bookmark'),
    ),
    menu(
      '&View',
      items('layoutStage', 'chipStage', 'filesStage', 'caseStage'),
      items('viewRaw', 'viewCorrected', 'viewUser'),
      [{ label: 'Theme', submenu: themes }],
      roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
    ),
    menu(
      '&Tools',
      items('detect', 'tables', 'chip'),
      items('merge', 'mount'),
      items('compare', 'verify', 'timeline', 'batch'),
    ),
    menu('&Help', [...items('shortcuts'), { label: 'About nandscope', click: showAbout }]),
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
