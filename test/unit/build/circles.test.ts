import { expect, test } from 'vitest';
import { findCircles } from '../../../build/imports/circles';

const importsOf = (lines) => lines.map((line) => line.split(' ')).map(([from, to]) => ({ from, to }));

test.for([
  ['two files', ['a/x a/y', 'a/y a/x'], ['a/x', 'a/y']],
  ['folders, though no file leads back', ['top/a/x top/b/in/y', 'top/b/z top/a/w'], ['top/a', 'top/b']],
  ['three folders', ['a/x b/x', 'b/y c/y', 'c/z a/z'], ['a', 'b', 'c']],
  ['a file and the folder beside it', ['a/x a/b/y', 'a/b/z a/x'], ['a/x', 'a/b']],
])('a circle is found between %s', ([, lines, members]) => {
  expect(findCircles(importsOf(lines))).toMatchObject([{ members }]);
});

test('a subfolder may stand between two files of its parent', () => {
  expect(findCircles(importsOf(['a/index a/b/x', 'a/b/x a/types', 'a/index a/types']))).toEqual([]);
});

test('the step with the fewest imports is named', () => {
  const imports = importsOf(['a/x b/x', 'a/y b/x', 'b/z a/z']);
  expect(findCircles(imports)[0].weakestStep).toEqual([imports[2]]);
});
