import { Engine } from '../../electron/engine';
import * as OPERATIONS from '../../electron/engine/operations';

/** An engine with a short way to call the operations that tests use most. */
export class TestEngine extends Engine {
  /** Runs an operation by its name. `options` may hold the job's as well: a signal and listeners. */
  ask(name, options, job = {}) {
    const { signal, onProgress, onUpdate, ...request } = { ...options, ...job };
    return this.run(OPERATIONS[name], request, { signal, onProgress, onUpdate });
  }

  scan = (dump, config, options?) => this.ask('scan', { dump, config }, options);
  estimate = (dump, config, job?) => this.ask('estimate', { dump, config }, job);
  findTables = (dump, config, job?) => this.ask('findTables', { dump, config }, job);
  labelPartitions = (dump, config, job?) => this.ask('labelPartitions', { dump, config }, job);
  findCodeword = (dump, config, query) => this.ask('findCodeword', { dump, config, query });
  search = (dump, config, query) => this.ask('search', { dump, config, query });
  readPages = (dump, layout, range, job?) => this.ask('readPages', { dump, layout, range }, job);
  columnStats = (dump, geometry, range?) => this.ask('columnStats', { dump, geometry, range });
  detect = (dump, options?, job?) => this.ask('detect', { dump, ...options }, job);
  export = (dump, options, job?) => this.ask('export', { dump, ...options }, job);
  repair = (dump, options, job?) => this.ask('repair', { dump, ...options }, job);
  encode = (options, job?) => this.ask('encode', options, job);
}
