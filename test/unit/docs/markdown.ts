import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../build/paths';

export interface Block {
  language: string;
  /** What follows the language, such as `title="chip.toml"` or `fragment`. */
  note: string;
  text: string;
}

const FENCED = /^( *)```(\w*) *(.*)\n([^]*?)^\1```$/gm;

export function readPage(path: string) {
  const text = readFileSync(join(ROOT, path), 'utf8');
  const blocks = [...text.matchAll(FENCED)].map(([, indent, language, note, body]): Block => ({
    language,
    note,
    text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
  const prose = text.replace(FENCED, '');
  const links = [...prose.replace(/`.*?`/g, '').matchAll(/\]\(([^)\s]+)|\b(?:src|srcset|href)="([^"]+)"/g)];
  return {
    path,
    text,
    blocks,
    links: links.map(([, plain, html]) => plain ?? html),
    /** As GitHub derives them from the headings. */
    anchors: [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    ),
  };
}

export const PAGE_PATHS = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => (folder === '.' ? name === 'README.md' : name.endsWith('.md')))
    .map((name) => join(folder, name)),
);

/** In a `console` block commands follow "$ ", and the other lines are their output. An `sh` block has only commands. */
export function commandsOf({ language, text }: Block): string[] {
  const lines = text.replaceAll('\\\n', '').split('\n');
  if (language === 'console')
    return lines.filter((line) => line.startsWith('$ ')).map((line) => line.slice(2));
  return language === 'sh' ? lines : [];
}
