import { COMMANDS, type Command } from '../../electron/protocol';
import { runCommand } from './run';

const COMMAND_OF_KEYS = new Map<string | undefined, Command>([
  ...Object.entries(COMMANDS).map(([command, { shortcut }]) => [shortcut, command as Command] as const),
  ['Ctrl+Y', 'redo'],
]);

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, key }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

/** A field whose text has not reached the config yet. Undo there takes back typing. */
function holdsOwnText(target: EventTarget): boolean {
  if (target instanceof HTMLTextAreaElement) return true;
  if (!(target instanceof HTMLInputElement) || !['text', 'search'].includes(target.type)) return false;
  return target.dataset.typing !== 'false';
}

export function listenToKeys() {
  window.addEventListener('keydown', (event) => {
    const command = COMMAND_OF_KEYS.get(keysOf(event));
    if (!command || event.defaultPrevented) return;
    const isHistory = command === 'undo' || command === 'redo';
    if (isHistory && holdsOwnText(event.composedPath()[0])) return;
    event.preventDefault();
    const inDialog = document.querySelector('.dialog') !== null;
    if ((inDialog && command !== 'closeWindow') || (event.repeat && !isHistory)) return;
    void runCommand(command);
  });
}
