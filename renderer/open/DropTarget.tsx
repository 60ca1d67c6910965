import { useEffect, useState } from 'react';
import { useDumpStore } from '../state/dump';
import { dismissError, notify, reportError } from '../state/notices';
import { request } from '../state/request';
import { baseName } from '../ui/format';
import { caseAmong, openCase } from './case';
import { openConfig } from './config';
import { holdForNextDump, inNameOrder, openFiles } from './dump';

const isConfig = (path: string) => /\.toml$/i.test(path);

async function openDropped(files: File[]) {
  dismissError();
  const dropped = await window.nandscope.acceptDrop(files);
  const casePath = caseAmong(dropped);
  if (casePath !== undefined) return openCase(casePath);
  const configPath = dropped.find(isConfig);
  const paths = inNameOrder(dropped.filter((path) => !isConfig(path)));
  if (configPath === undefined) return paths.length > 0 && openFiles({ paths });
  if (paths.length === 0 && useDumpStore.getState().dump) return openConfig(configPath);

  const document = await request('readConfig', { path: configPath });
  if (paths.length > 0) return openFiles({ paths }, { document });
  holdForNextDump({ document });
  notify({ tone: 'info', text: `${baseName(configPath)} will be used for the dump that you open next.` });
}

/** The whole window takes dropped files. */
export function DropTarget() {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const controller = new AbortController();
    function onFiles(type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        // Otherwise the editor would paste the file, or the window navigate to it.
        event.preventDefault();
        event.stopPropagation();
        handle(event);
      };
      window.addEventListener(type, listener, { capture: true, signal: controller.signal });
    }
    onFiles('dragover', () => setOver(true));
    onFiles('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    onFiles('drop', ({ dataTransfer }) => {
      setOver(false);
      openDropped([...(dataTransfer?.files ?? [])]).catch(reportError);
    });
    return () => controller.abort();
  }, []);

  return isOver && <div className="drop-target">Drop a dump, a config or a case to open it</div>;
}
