/** Random sessions at the window. A note that the user typed may only go after a question, or by undo. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { openConfig, saveConfig } from '../../../renderer/open/config';
import { openFiles } from '../../../renderer/open/dump';
import { brushStroke, commitStroke } from '../../../renderer/paint/stroke';
import { adoptOffer, previewDetection } from '../../../renderer/presets/adopt';
import { redo, shownRevision, typeText, undo, useDocument } from '../../../renderer/state/document';
import { withTypedChange } from '../../../renderer/state/text-change';
import { plainLayout } from '../../support/layouts';
import { LAYOUT } from '../../support/small-chip';
import { launch, noticeAction, session } from './session';

const SEEDED = { seed: 1, numRuns: Number(process.env.NANDSCOPE_SEEDS ?? 60) };
const OFFERS = [LAYOUT, plainLayout({ kind: 'bch', t: 4, poly: 0x201b })].map((each) =>
  wholeChipConfig(each),
);
const MISTAKE = '\n= half typed';

const root = mkdtempSync(join(tmpdir(), 'nandscope-'));
afterAll(() => rmSync(root, { recursive: true }));

const present = () => useDocument.getState().present;
const notesIn = (text: string) => text.match(/note \d+\./g) ?? [];
const configPath = (pick: number) => join(session.folder, `${pick % 2}.toml`);
const notesOnDisk = () =>
  readdirSync(session.folder)
    .filter((name) => name.endsWith('.toml'))
    .flatMap((name) => notesIn(readFileSync(join(session.folder, name), 'utf8')));

let lastNote = 0;
const newNote = () => ` # note ${++lastNote}.`;

function edit(change: (text: string) => string) {
  typeText(change(shownRevision(useDocument.getState()).text.replaceAll('\r\n', '\n')));
}

const STEPS = {
  type: (pick) =>
    edit((text) => {
      const lines = text.split('\n');
      const line = pick % lines.length;
      return lines.with(line, lines[line] + newNote()).join('\n');
    }),
  mistype: () => edit((text) => text + MISTAKE),
  mend: () => edit((text) => text.replaceAll(MISTAKE, '\n')),
  paint: (pick) =>
    commitStroke(brushStroke(byteRange(pick, pick + 10), ['none', 'data', 'parity', 'spare'][pick % 4])),
  preset: (pick) => adoptOffer(OFFERS[pick % 2], 'preset'),
  preview: (pick) => previewDetection(OFFERS[pick % 2]),
  undo,
  redo,
  save: saveConfig,
  openConfig: (pick) => openConfig(configPath(pick)),
  openDump: (pick) => openFiles({ paths: [`dump${pick}.bin`] }),
  editElsewhere(pick) {
    const text = readFileSync(configPath(pick), 'utf8');
    writeFileSync(configPath(pick), newNote() + (text.includes('\r\n') ? '\r\n' : '\n') + text);
  },
  async crash() {
    await launch(session.folder);
    await (noticeAction('Restore')?.run() ?? openFiles({ paths: ['dump.bin'] }));
  },
};

const step = fc.record({
  name: fc.constantFrom('type', 'type', 'save', ...Object.keys(STEPS)),
  pick: fc.nat(2100),
  unsaved: fc.constantFrom('save', 'discard', 'cancel'),
  changedFile: fc.constantFrom('saveAs', 'overwrite', 'reload', 'cancel'),
});

it('loses no typed text without a question', async () => {
  const runs = fc.asyncProperty(
    fc.array(step, { minLength: 4, maxLength: 25, size: 'max' }),
    async (steps) => {
      await launch(mkdtempSync(join(root, 'run-')));
      const text = serializeConfig(OFFERS[0]);
      writeFileSync(configPath(0), `${newNote()}\n${text}`);
      writeFileSync(configPath(1), `${newNote()}\n${text}`.replaceAll('\n', '\r\n'));
      await openFiles({ paths: ['dump.bin'] });
      /** The notes that were ever in a file. One that the user chose to overwrite is no longer unsaved work. */
      const everSaved = new Set();
      const everShown = new Set();

      for (const [index, { name, pick, unsaved, changedFile }] of steps.entries()) {
        session.answers = { unsaved, changedFile, paths: [join(session.folder, `saved${index}.toml`)] };
        session.asked = [];
        const [before, filesBefore] = [present(), notesOnDisk()];
        const endsInCrlf = () => !/(?<!\r)\n/.test(readFileSync(configPath(1), 'utf8'));
        for (const note of notesIn(before.text)) everShown.add(note);
        await STEPS[name](pick);

        for (const note of notesOnDisk()) everSaved.add(note);
        const answered = (question, answer) =>
          session.asked.includes(question) && session.answers[question] === answer;
        const isUnsaved = (note) => !everSaved.has(note);
        const isGone = (note) => !present().text.includes(note);

        if (
          !['undo', 'redo'].includes(name) &&
          !answered('unsaved', 'discard') &&
          !answered('changedFile', 'reload')
        )
          expect(notesIn(before.text).filter(isGone).filter(isUnsaved), `lost by ${name}`).toEqual([]);
        if (['paint', 'preset', 'preview', 'type', 'mistype', 'mend'].includes(name)) {
          expect(notesIn(before.text).filter(isGone), `lost by ${name}`).toEqual([]);
          expect(present().path).toBe(before.path);
        }
        if (['paint', 'preset'].includes(name) && before.isInvalid) expect(present().text).toBe(before.text);

        // A close asks, and a crash recovers, just when the main process holds unsaved work.
        if (notesIn(present().text).some(isUnsaved))
          expect(session.recovery.unsaved?.document.text).toBe(present().text);

        const unseen = filesBefore.filter((note) => !everShown.has(note));
        if (!answered('changedFile', 'overwrite'))
          expect(notesOnDisk(), `overwritten by ${name}`).toEqual(expect.arrayContaining(unseen));
        expect(endsInCrlf(), `line ends after ${name}`).toBe(true);
      }
    },
  );
  await fc.assert(runs, SEEDED);
  session.recovery.keep(undefined);
});

it('keeps the end of every line that typing does not touch', () => {
  expect(withTypedChange('a\r\nb\nc\r\n', 'a\nbX\nc\n')).toBe('a\r\nbX\nc\r\n');
  expect(withTypedChange('a\r\nb\r\n', 'a\nX\nY\nb\n')).toBe('a\r\nX\r\nY\r\nb\r\n');
  expect(withTypedChange('a\r\nb\r\n', 'ab\n')).toBe('ab\r\n');
});
