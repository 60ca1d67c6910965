import { describe, expect, it } from 'vitest';
import { InputError } from '../../../core/errors';
import { Dispatcher } from '../../../electron/main/ipc/dispatcher';

const geometry = { pageSize: 2048, oobSize: 64, pagesPerBlock: 64 };
const params = { dump: 1, geometry, range: { firstPage: 0, pageCount: 1 } };

function asking(readRaw, urgent = true) {
  const dispatcher = new Dispatcher({ readRaw }, () => {});
  void dispatcher.answer({ id: 7, name: 'readRaw', params, urgent });
  return dispatcher;
}

describe('collecting an outcome before a paint', () => {
  it('gives that of the urgent request, and of no other', async () => {
    expect(await asking(() => 'pages').collect(7)).toEqual({ value: 'pages' });
    expect(await asking(() => 'pages').collect(8)).toBeNull();
    expect(await asking(() => 'pages', false).collect(7)).toBeNull();
  });

  it('gives a failure too', async () => {
    const failing = asking(() => Promise.reject(new InputError('The dump is gone.')));
    expect(await failing.collect(7)).toEqual({ failure: { kind: 'input', message: 'The dump is gone.' } });
  });

  it('lets the page go on when the request hangs', async () => {
    expect(await asking(() => new Promise(() => {})).collect(7)).toBeNull();
  });
});
