import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Encoder } from '../../../core/ecc/encoder';
import { sentenceOf } from '../../../core/findings';
import { Random } from '../../../core/random';
import { resolvePreset } from '../../../presets';
import { configOf, makeChip, test } from './support';

const SIZES = { pageSize: 2048, oobSize: 64, pagesPerBlock: 64 };
const CONFIG = resolvePreset('linux_bch', { ...SIZES, ecc: 'bch8' });
const RAW = Buffer.from(new Encoder(CONFIG.layouts[0]).encode(new Random(1).bytes(128 * 2048), 0));

test("options overrule a config's form, and add to its marks", async ({ engine, folder }) => {
  const written = { ...configOf(), form: { skip: 16, trailer: 8 }, blockOverrides: { bad: [0], good: [] } };
  const config = folder.write('layout.toml', serializeConfig(written));
  const { raw } = makeChip(2);
  const paths = [folder.write('dump.bin', Buffer.concat([raw, Buffer.alloc(8)]))];
  const workspace = await engine.open({ paths, config, skip: 0, markBad: [1] });
  expect(workspace.dump.size).toBe(raw.length);
  expect(workspace.config.form).toEqual({ skip: 0, trailer: 8 });
  expect(workspace.config.blockOverrides.bad).toEqual([0, 1]);
  expect(structuredClone(workspace)).toEqual(workspace);
});

describe("a controller's preset", () => {
  test('is settled alike for the command line and the window', async ({ engine, folder }) => {
    const remarks = [];
    const spec = { paths: [folder.write('dump.bin', RAW)], config: 'Linux-BCH' };
    const { dump, config, preset } = await engine.open(spec, {
      onFinding: (finding) => remarks.push(sentenceOf(finding)),
    });
    expect(config.layouts).toEqual(CONFIG.layouts);
    expect(preset).toMatchObject({ name: 'linux_bch', parameters: { pageSize: 2048, ecc: 'bch8/512' } });
    expect(remarks).toEqual([expect.stringMatching(/--page 2048 --oob 64 .*--ecc bch8/)]);

    const first = await engine.ask('firstConfig', { dump, preset: spec.config, otherwise: SIZES });
    expect([first.config.layouts, first.preset]).toEqual([config.layouts, preset]);
  });

  test('that cannot be had leaves the window an empty layout, and the reason', async ({ engine, open }) => {
    const parameters = { ...SIZES, ecc: 'bch64' };
    const first = await engine.ask('firstConfig', {
      dump: await open(RAW),
      preset: 'linux_bch',
      parameters,
      otherwise: SIZES,
    });
    expect(first.config.layouts).toMatchObject([{ geometry: SIZES, codewords: [] }]);
    expect(first.problem).toMatch(/bch64/);
  });
});
