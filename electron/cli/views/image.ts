import { countOf, formatSize } from '../../../core/figures';
import type { ImageResult } from '../../../core/results/image';
import type { Terminal } from '../terminal/terminal';

export function showImage(terminal: Terminal, path: string, { size, pages }: ImageResult): void {
  terminal.line('Wrote ', ['bold', path], `: ${countOf(pages, 'raw page')}, ${formatSize(size)}.`);
}
