import { COMMANDS } from '../../electron/protocol';
import { INSPECT_KEY } from '../paint/brushStore';
import { ROLE_INFO } from '../paint/roleNames';
import { closeDialog } from '../state/dialogs';
import { Dialog } from '../ui';

type Shortcut = readonly [action: string, keys: string];

const COMMAND_KEYS = Object.values(COMMANDS).flatMap(({ label, shortcut }): Shortcut[] =>
  shortcut ? [[label.replace('…', ''), shortcut]] : [],
);

const GROUPS: Record<string, readonly Shortcut[]> = {
  General: COMMAND_KEYS,
  Moving: [
    ['First page, last page', 'Ctrl+Home / Ctrl+End'],
    ['Next match', 'F3'],
    ['Next corrected codeword', 'F7'],
    ['Next failed codeword', 'F8'],
    ['The previous one instead', 'Shift'],
    ['Previous range, next range', 'Ctrl+← / Ctrl+→'],
  ],
  'Painting in the grid': [
    ...Object.values(ROLE_INFO).map(({ label, key }): Shortcut => [`Brush: ${label.toLowerCase()}`, key]),
    ['Inspect without painting', INSPECT_KEY],
    ['Select bytes', 'Shift+Arrows'],
    ['Paint them, clear them', 'Enter / Delete'],
    ['Move the nearest edge', 'Alt+← / Alt+→'],
    ['Choose a codeword', '1–9 / [ / ]'],
    ['Add a codeword', 'N'],
  ],
  'File tree': [
    ['Close a folder, open it', '← / →'],
    ['Select several', 'Shift+Arrows / Space'],
    ['Go to a name', 'Its first letters'],
  ],
  'Picture and chip map': [
    ['Zoom the picture, fit it', '+ / − / 0'],
    ['Paint a run of like columns', 'Double-click'],
    ['Drag without snapping', 'Alt'],
    ['Mark the block bad or good', 'B'],
    ['Edit the partition', 'F2'],
  ],
};

const CONTROL = navigator.userAgent.includes('Mac') ? 'Cmd' : 'Ctrl';

export function ShortcutsDialog() {
  return (
    <Dialog
      title="Keyboard shortcuts"
      description="Tab reaches every control. Numbers can be typed in decimal or with 0x in hex."
      width={760}
      onClose={closeDialog}
    >
      <div className="shortcuts">
        {Object.entries(GROUPS).map(([title, shortcuts]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {shortcuts.map(([action, keys]) => (
                <div key={action} className="row">
                  <dt className="grow">{action}</dt>
                  <dd className="row">
                    {keys.split(' / ').map((key) => (
                      <kbd key={key}>{key.replace('Ctrl', CONTROL)}</kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
