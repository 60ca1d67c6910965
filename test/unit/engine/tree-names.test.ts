import { expect, it } from 'vitest';
import { staysInTree, TreeNames } from '../../../electron/engine/output/tree-names';

const namesOn = (rules, wanted: string[]) => {
  const names = new TreeNames(rules);
  return wanted.map((path) => names.file(path.split('/')));
};

it('keeps every name that Linux can hold', () => {
  const wanted = ['t/README', 't/readme', 't/a:b', 't/aux.c', 't/.hidden', 't/end.'];
  expect(namesOn({ takesAnyName: true, foldsCase: false }, wanted)).toEqual(wanted);
});

it('keeps names apart where the host folds case or refuses them', () => {
  const wanted = [
    't/Dir/a',
    't/dir/a',
    't/x.jpg',
    't/X.JPG',
    't/a:b',
    't/a?b',
    't/aux.c',
    't/.hidden',
    't/end.',
    't/end',
  ];
  expect(namesOn({ takesAnyName: false, foldsCase: true }, wanted)).toEqual([
    't/Dir/a',
    't/dir~2/a',
    't/x.jpg',
    't/X~2.JPG',
    't/a_b',
    't/a_b~2',
    't/_aux.c',
    't/.hidden',
    't/end_',
    't/end',
  ]);
});

it('allows only links that cannot leave their tree', () => {
  const stays = (target: string) => staysInTree('/usr/bin/link', target);
  expect(['sh', './a/b', '../lib', '../../etc/hosts'].filter((target) => !stays(target))).toEqual([]);
  expect(['', '/etc', '../../..', 'a/../..', 'C:x', '..\\..\\..'].filter(stays)).toEqual([]);
});
