/**
 * The job queue takes the calls of a window. Reading a large design holds a thread for seconds, so the service has
 * a thread of its own, and the calls that only look something up are answered here meanwhile.
 */
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { CALLS, type Reply, type ToService } from '../api/contract.ts';
import { homeFolder } from '../store/store.ts';
import { Service } from './service.ts';

export type ToThread = ToService & { inParts?: boolean };

export interface FromThread {
  id: number;
  json: string;
  isLast: boolean;
}

const THREAD = new URL(`./call-thread${extname(import.meta.url)}`, import.meta.url);
const LOOK_UPS = new Set(Object.entries(CALLS).flatMap(([name, call]) => ('isLookUp' in call ? [name] : [])));

export class JobQueue {
  private readonly home: string;
  private readonly service: Service;
  private readonly waiting = new Map<number, (message: FromThread) => void>();
  private thread?: Worker;
  private lastId = 0;

  constructor(home: string = homeFolder()) {
    this.home = home;
    this.service = new Service(home);
    this.thread = this.startThread();
  }

  /** As `Service.answer`, but each reply is JSON already. `inParts` lets long lists come ahead of the result. */
  answer(
    call: string,
    request: unknown,
    signal: AbortSignal,
    reply: (json: string) => void,
    inParts = false,
  ): Promise<void> {
    if (LOOK_UPS.has(call))
      return this.service.answer(call, request, signal, (each) => reply(JSON.stringify(each)));
    const id = ++this.lastId;
    const thread = (this.thread ??= this.startThread());
    const cancel = (): void => thread.postMessage({ id, cancel: true } satisfies ToThread);
    thread.postMessage({ id, call, request, inParts } satisfies ToThread);
    signal.addEventListener('abort', cancel);
    return new Promise((resolve) => {
      this.waiting.set(id, ({ json, isLast }) => {
        reply(json);
        if (!isLast) return;
        this.waiting.delete(id);
        signal.removeEventListener('abort', cancel);
        resolve();
      });
    });
  }

  close(): void {
    void this.thread?.terminate();
    this.service.close();
  }

  /** A thread that runs out of memory or fails otherwise takes its calls with it, and the next call starts another. */
  private startThread(): Worker {
    const thread = new Worker(THREAD, { workerData: this.home });
    let cause = 'it was ended';
    thread.on('message', (message: FromThread) => this.waiting.get(message.id)?.(message));
    thread.on('error', (error: Error) => (cause = error.message));
    thread.on('exit', () => {
      this.thread = undefined;
      const message = `The analysis stopped (${cause}). Nothing stored is lost.`;
      const json = JSON.stringify({ failure: { kind: 'fault', message } } satisfies Reply);
      for (const [id, receive] of this.waiting) receive({ id, json, isLast: true });
    });
    // The server or the parent's channel decides how long the process lives.
    thread.unref();
    return thread;
  }
}
