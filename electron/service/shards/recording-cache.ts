/** A cache that remembers which of another's measurements were used, so that they can go to another machine. */
import type { Cache, CellRecord, Job, Tables } from '../../engine/base/index.ts';

export class RecordingCache implements Cache {
  readonly used = new Map<string, Tables>();
  private readonly host: Job;

  constructor(host: Job) {
    this.host = host;
  }

  /** The host, with this cache in place of its own. */
  get recordingJob(): Job {
    const { host } = this;
    return {
      threadCount: host.threadCount,
      run: host.run.bind(host),
      report: host.report.bind(host),
      cache: this,
    };
  }

  get(key: string): Tables | undefined {
    const tables = this.host.cache.get(key);
    if (tables) this.used.set(key, tables);
    return tables;
  }

  put(key: string, tables: Tables): void {
    this.host.cache.put(key, tables);
    this.used.set(key, tables);
  }

  note(record: CellRecord): void {
    this.host.cache.note(record);
  }
}
