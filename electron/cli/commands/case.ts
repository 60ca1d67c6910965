import { relative } from 'node:path';
import { formatHex } from '../../../core/binary/hex';
import type { SavedCase } from '../../../core/case';
import { countOf } from '../../../core/figures';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../../core/hashes';
import editCase from '../../engine/operations/edit-case';
import { defineCommand } from '../command';
import type { Terminal } from '../terminal/terminal';

const INDENT = '  ';

function showCase(
  terminal: Terminal,
  { number, examiner, evidence, config, notes, bookmarks, steps }: SavedCase,
): void {
  const heading = (title: string, isThere: boolean) => isThere && terminal.line(['bold', title]);
  terminal.line(['bold', `Case ${number || 'without a number'}`], examiner && `, examiner ${examiner}`);
  heading(`Evidence, hashed at ${evidence.time}`, true);
  for (const { path, size, ...digests } of evidence.files) {
    terminal.line(INDENT, `${relative('.', path)} (${countOf(size, 'byte')})`);
    const sums = ALGORITHMS.flatMap((each) =>
      digests[each] ? [[ALGORITHM_NAMES[each], digests[each]]] : [],
    );
    terminal.table(sums, undefined, INDENT + INDENT);
  }
  terminal.line(INDENT, config ? 'Its config is in the case.' : 'It has no config yet.');
  heading('Notes', notes !== '');
  for (const line of notes === '' ? [] : notes.split('\n')) terminal.line(INDENT, line);
  heading('Bookmarks', bookmarks.length > 0);
  terminal.table(
    bookmarks.map(({ dumpOffset, label }) => [formatHex(dumpOffset), label]),
    undefined,
    INDENT,
  );
  heading('Steps', steps.length > 0);
  for (const step of steps) {
    const output = step.output ? `, wrote ${relative('.', step.output.path)}` : '';
    terminal.line(
      INDENT,
      ['dim', `${step.time} ${step.examiner} `],
      `${step.operation}: ${step.verdict}${output}`,
    );
    for (const result of step.results) terminal.line(INDENT + INDENT, result);
  }
}

export default defineCommand(editCase, {
  summary: 'start, add to or show a case file, which other commands take in place of the dump',
  examples: {
    'A new case': 'case router.nandcase --dump dump.bin --number 2026-117 --examiner "$USER" --md5',
    'A step that it records': 'extract router.nandcase -o out',
    'A note': 'case router.nandcase --note "Second read agrees."',
  },
  show({ case: saved, findings }, _, { terminal }) {
    const config = saved.config?.text ?? null;
    terminal.result({ ...saved, config, findings }, () => showCase(terminal, saved));
  },
});
