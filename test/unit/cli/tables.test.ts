/** partitions and chip. */
import { expect } from 'vitest';
import { onfiPage } from '../formats/parameter-pages';
import { BLOCK, image, rawChip } from '../formats/support';
import { codesOf, test } from './support';

const PRESET = '-c linux_bch --page 2048 --oob 64 --ecc bch4';

test('partitions shows conflicting tables, and writes the best or the one picked', async ({
  run,
  json,
  folder,
}) => {
  folder.write('dump.bin', rawChip({ 0: 'mtdparts=nand:1m(a),-(b)\0', [BLOCK]: image('plain.env') }));
  const names = async (config) =>
    (await json(`scan dump.bin -c ${config}`)).partitions.map(({ name }) => name);
  const { status, stdout } = await run(`partitions dump.bin ${PRESET} -o chip.toml`);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^1\. U-Boot environment[^]*at block 1, offset 0x20000[^]*^2\. mtdparts[^]*conflicts/m,
  );
  expect(await names('chip.toml')).toEqual(['boot', 'kernel', 'data']);

  const comment = Buffer.from('# \xff\xe4\xf0\xee\n', 'latin1');
  folder.write('chip.toml', Buffer.concat([comment, Buffer.from(folder.text('chip.toml'))]));
  expect(codesOf(await json('partitions dump.bin -c chip.toml -o chip.toml --pick 2'))).toEqual(['table']);
  expect(await names('chip.toml')).toEqual(['a', 'b']);
  expect(Buffer.from(folder.read('chip.toml')).indexOf(comment)).toBe(0);
});

test('partitions exits 1 and writes nothing where there is no table', async ({ json, folder }) => {
  folder.write('dump.bin', rawChip({ 0: 'no table' }, 2));
  expect(await json(`partitions dump.bin ${PRESET} -o chip.toml`, 1)).toMatchObject({
    tables: [],
    output: null,
  });
  expect(folder.list()).not.toContain('chip.toml');
});

test('chip reads an ID, with nulls for what it does not tell', async ({ json }) => {
  expect(await json(['chip', '--id', '2c da 90 95 06'])).toMatchObject({
    manufacturer: 'Micron',
    model: null,
    pagesize: 2048,
    oobsize: 64,
    pagesPerBlock: 64,
    blocks: 2048,
    ecc: { strength: null, step: null },
    timingModes: [],
  });
});

test("chip weighs a controller's modes, and warns of a layout that is too weak", async ({ json, folder }) => {
  folder.write('onfi.txt', onfiPage().toString('hex'));
  const { advice, warnings } = await json('chip onfi.txt -c qcom_nandc --ecc bch4');
  expect(advice).toMatchObject({ weakest: { name: 'bch8' }, strongest: { name: 'bch8' } });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('8 bits in 512 bytes') }]);
});
