import { beforeEach, describe, expect, it } from 'vitest';
import { layoutOf } from '../../../core/layout/layout';
import { choosePartition, isChosen, useExportOptions } from '../../../renderer/export/options';
import { withoutPartition, withPartitionChanged } from '../../../renderer/partitions/changes';
import { withDetectedLayouts } from '../../../renderer/partitions/detected';
import {
  editConfig,
  redo,
  startDocument,
  typeText,
  undo,
  useDocument,
} from '../../../renderer/state/document';
import { revisionOf } from '../../../renderer/state/revision';
import { LAYOUT } from '../../support/small-chip';

const partitionsOf = (...rows) =>
  rows.map(([name, startBlock, endBlock, layout = LAYOUT.name]) => ({ name, startBlock, endBlock, layout }));

const OWN = {
  layouts: [{ ...LAYOUT, strict: false }],
  partitions: partitionsOf(['spl', 0, 1], ['kernel', 2, 9], ['rootfs', 10, -1]),
};

describe('a detection of two layouts', () => {
  function detected(mainStart, pagesPerBlock = 64) {
    const layout = (name, t) => ({
      ...LAYOUT,
      name,
      code: { ...LAYOUT.code, t },
      geometry: { ...LAYOUT.geometry, pagesPerBlock },
    });
    return {
      layouts: [layout('boot_layout', 4), layout('main_layout', 6)],
      partitions: partitionsOf(
        ['boot', 0, mainStart - 1, 'boot_layout'],
        ['main', mainStart, -1, 'main_layout'],
      ),
    };
  }

  it.each([
    ['that meet where two partitions do', detected(2)],
    ['with blank blocks at the start of a partition', detected(8)],
    ['that assumes smaller blocks', detected(16, 8)],
  ])('%s gives each partition its own, and moves none', (_, found) => {
    const config = withDetectedLayouts(OWN, found);
    expect(config.partitions).toEqual(
      partitionsOf(['spl', 0, 1, 'spl_layout'], ['kernel', 2, 9], ['rootfs', 10, -1]),
    );
    expect(config.partitions.map((each) => layoutOf(config, each))).toMatchObject(
      [4, 6, 6].map((t) => ({ code: { t }, geometry: LAYOUT.geometry, strict: false })),
    );
    expect(withDetectedLayouts(config, found)).toEqual(config);
  });
});

describe('an unticked partition stays out', () => {
  const present = () => useDocument.getState().present;
  const change = (name, changes) => editConfig((config) => withPartitionChanged(config, name, changes));
  const ticked = () =>
    present()
      .config.partitions.map(({ name }) => name)
      .filter((name) => isChosen(useExportOptions.getState().leftOut, name));

  beforeEach(() => {
    useExportOptions.setState({ leftOut: [] });
    startDocument(revisionOf(OWN));
    choosePartition(useExportOptions, OWN.partitions[1], false);
  });

  it('through a rename, a resize, undo and redo', () => {
    const steps = [
      () => change('kernel', { name: 'linux' }),
      () => change('linux', { startBlock: 3 }),
      () => change('linux', { name: 'boot', endBlock: 8 }),
      ...[undo, undo, undo, redo, redo],
    ];
    for (const step of steps) {
      step();
      expect(ticked()).toEqual(['spl', 'rootfs']);
    }
  });

  it('when it is renamed in the text, one place at a time', () => {
    while (present().text.includes('kernel')) typeText(present().text.replace('kernel', 'linux'));
    expect(present().config.partitions[1].name).toBe('linux');
    expect(ticked()).toEqual(['spl', 'rootfs']);
  });

  it('when it changes names with another', () => {
    typeText(present().text.replace(/kernel|rootfs/g, (name) => (name === 'kernel' ? 'rootfs' : 'kernel')));
    expect(ticked()).toEqual(['spl', 'kernel']);
  });

  it('when its removal is undone', () => {
    editConfig((config) => withoutPartition(config, 'kernel'));
    undo();
    expect(ticked()).toEqual(['spl', 'rootfs']);
  });
});
