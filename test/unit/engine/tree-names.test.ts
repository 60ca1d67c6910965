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
    't/dir_2/a',
    't/x.jpg',
    't/X_2.JPG',
    't/a_b',
    't/a_b_2',
    't/_aux.c',
    't/.hidden',
    't/end_',
    't/end',
  ]);
});

it('gives no name that Windows may have given to another file as its short one', () => {
  const wanted = ['t/readme first.txt', 't/README~1.TXT', 't/a?~12', 't/backup~', 't/long name~1.txt'];
  expect(namesOn({ takesAnyName: false, foldsCase: true }, wanted)).toEqual([
    't/readme first.txt',
    't/README_1.TXT',
    't/a__12',
    't/backup~',
    't/long name~1.txt',
  ]);
});

it('allows no link that would lead to another file on this host than on the device', () => {
  const names = new TreeNames({ takesAnyName: false, foldsCase: true });
  for (const name of ['Makefile', 'makefile', 'Only', 'a:b', 'busybox']) names.file(['t', name]);
  const targets = ['makefile', 'makefile_2', 'only', 'a:b', 'a_b', 'nul', 'Only', '../t/./busybox', 'absent'];
  expect(targets.filter((target) => names.keepsMeaning(target))).toEqual([
    'Only',
    '../t/./busybox',
    'absent',
  ]);
});

it('allows only links that cannot leave their tree', () => {
  const stays = (target: string) => staysInTree('/usr/bin/link', target);
  expect(['sh', './a/b', '../lib', '../../etc/hosts'].filter((target) => !stays(target))).toEqual([]);
  expect(['', '/etc', '../../..', 'a/../..', 'C:x', '..\\..\\..'].filter(stays)).toEqual([]);
});
