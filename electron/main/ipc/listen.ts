import type { IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';
import { namesCase } from '../../../core/case';
import { CHANNELS } from '../../protocol';
import type { ChosenPaths } from '../chosen-paths';
import { PAGE_URL } from '../security';
import { checked, type Dispatcher } from './dispatcher';
import { Refusal } from '../refusal';
import { paths } from './schemas';

/** Connects the window's channels. Only our own page, in the top frame, is heard. */
export function listenTo(contents: WebContents, dispatcher: Dispatcher, chosen: ChosenPaths): void {
  const isOurs = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent) =>
    senderFrame === contents.mainFrame && senderFrame.url === PAGE_URL;

  function handle(channel: string, handler: (message: unknown) => unknown) {
    contents.ipc.handle(channel, (event, message: unknown) => {
      if (!isOurs(event)) throw new Refusal('This page may not ask.');
      return handler(message);
    });
  }

  handle(CHANNELS.request, (message) => dispatcher.answer(message));

  // The preload script alone sends this, with the paths that Chromium attached to dropped files.
  handle(CHANNELS.drop, (message) => {
    const dropped = checked(paths, message);
    const configs = dropped.filter((path) => /\.toml$/i.test(path));
    chosen.grant(dropped, 'read');
    chosen.grant(configs, 'saveConfig');
    chosen.grant(dropped.filter(namesCase), 'saveCase');
    return dropped;
  });

  contents.ipc.on(CHANNELS.collect, async (event, id: unknown) => {
    event.returnValue = isOurs(event) ? await dispatcher.collect(id) : null;
  });

  contents.ipc.on(CHANNELS.cancel, (event, id: unknown) => {
    if (isOurs(event)) dispatcher.cancel(id);
  });
}
