import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type Bridge, type WindowEvent } from '../protocol';

const bridge: Bridge = {
  request: (id, name, params, urgent) => ipcRenderer.invoke(CHANNELS.request, { id, name, params, urgent }),
  collect: (id) => ipcRenderer.sendSync(CHANNELS.collect, id),
  cancel: (id) => ipcRenderer.send(CHANNELS.cancel, id),
  acceptDrop(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter(Boolean);
    return ipcRenderer.invoke(CHANNELS.drop, paths);
  },
  listen(listener) {
    ipcRenderer.on(CHANNELS.event, (_, event: WindowEvent) => listener(event));
  },
};

contextBridge.exposeInMainWorld('nandscope', bridge);
