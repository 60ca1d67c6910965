import { app, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, type Command, type ThemeChoice, type WindowEvent } from '../protocol';
import type { Settings } from './settings';

const SEPARATOR: Item = { type: 'separator' };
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

  const template = [
    ...(process.platform === 'darwin' ? roles('appMenu') : []),
    menu(
      '&File',
      [
        ...items('openDump'),
        { label: 'Open recent', enabled: recentDumps.length > 0, submenu: recent },
        ...items('openSample', 'reloadDump', 'closeDump'),
      ],
      items('newConfig', 'openConfig', 'saveConfig', 'saveConfigAs'),
      items('export', 'exportOptions', 'encode', 'repair'),
      items('closeWindow'),
    ),
    menu('&Edit', items('undo', 'redo'), roles('cut', 'copy', 'paste'), items('find', 'goTo')),
    menu(
      '&View',
      items('viewRaw', 'viewCorrected', 'viewUser'),
      [{ label: 'Theme', submenu: themes }],
      roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
    ),
    menu('&Tools', items('detect', 'tables', 'chip'), items('merge', 'mount')),
    menu('&Help', [...items('shortcuts'), { label: 'About nandscope', click: showAbout }]),
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
