/** Which of several tables the kernel would use. The trees and images are made by dtc and mkimage. */
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { BLOCK, PAGE, RAW_BLOCK, rawChip, spans, tablesOf } from '../support';
import { environmentOf, fitOf, hasTools, noise, treeOf, uimageOf } from './support';

const LINE = 'console=ttyS0 mtdparts=nand0:1m(told),-(rest)';
const [TOLD, TREE] = ['told 0-7, rest 8-15', 'tree 0-15'];
const best = (contents) => spans(tablesOf(rawChip(contents))[0]);

describe.skipIf(!hasTools)('the command line beats the device tree', () => {
  test.each([
    ["the tree's bootargs", () => ({ 0: treeOf('tree', `chosen { bootargs = "${LINE}"; };`) })],
    ["a gzipped tree's", () => ({ 0: gzipSync(treeOf('tree', `chosen { bootargs = "${LINE}"; };`)) })],
    ['a boot script', () => ({ 0: treeOf('tree'), [BLOCK]: `echo\nsetenv bootargs ${LINE}\nbootm\n` })],
    ['a plain kernel', () => ({ 0: treeOf('tree'), [BLOCK + 99]: `\0${LINE}\0` })],
    [
      'a packed kernel',
      () => ({ 0: treeOf('tree'), [BLOCK]: uimageOf(gzipSync(`${'x'.repeat(9999)}\0${LINE}\0`)) }),
    ],
    [
      "a loader's defaults, with no environment",
      () => ({ 0: treeOf('tree'), [BLOCK]: `\0bootargs=${LINE}\0` }),
    ],
    [
      'the environment, against its own mtdparts',
      () => ({ 0: environmentOf('mtdparts=nand0:-(loader)', `bootargs=${LINE}`), [BLOCK]: treeOf('tree') }),
    ],
  ])('in %s', (_, contents) => expect(best(contents())).toBe(TOLD));

  test.each([
    ["a loader's own list", () => ({ [BLOCK]: '\0mtdparts=mtdparts=nand0:1m(told),-(rest)\0' })],
    [
      'defaults that an environment overrules',
      () => ({ [BLOCK]: `\0bootargs=${LINE}\0`, [2 * BLOCK]: environmentOf('a=b') }),
    ],
  ])('but not as %s', (_, contents) => expect(best({ 0: treeOf('tree'), ...contents() })).toBe(TREE));
});

describe.skipIf(!hasTools)("a FIT's default configuration picks the tree", () => {
  test.each([
    ['inside it', []],
    ['after it', ['-E']],
  ])('with its images %s, and a bad block among them', (_, flags) => {
    const other = treeOf('other', `chosen { bootargs = "${LINE}"; };`);
    const fit = fitOf(noise(BLOCK + 5000), [other, treeOf('tree'), treeOf('third')], 1, flags);
    const raw = rawChip({ 0: fit.subarray(0, BLOCK), [2 * BLOCK]: fit.subarray(BLOCK) });
    raw[RAW_BLOCK + PAGE] = 0;
    const [first, ...others] = tablesOf(raw);
    expect([spans(first), first.places.length, first.places[0].block]).toEqual([TREE, 1, 2]);
    expect(others.map(({ findings }) => findings[0].kind)).toEqual(Array(3).fill('table-not-default'));
  });
});

test.each([
  [['bootargs=mtdparts=spi0.0:-(nor);spi0.1:-(nand)', 'mtdids=nor0=spi0.0,spi-nand0=spi0.1'], 'nand 0-15'],
  [['bootargs=mtdparts=spi0.0:-(only)'], 'only 0-15'],
  [['bootargs=mtdparts=physmap-flash.0:-(nor)'], 'env0 0-15'],
])('the flash of %j is told by its names', (variables, table) => {
  expect(best({ 0: environmentOf(...variables) })).toBe(table);
});
