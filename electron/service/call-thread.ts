/** This is the entry of the thread on which the job queue has its calls answered. */
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import type { Reply } from '../api/contract.ts';
import { takeParts } from '../api/parts.ts';
import type { FromThread, ToThread } from './job-queue.ts';
import { Service } from './service.ts';

const service = new Service(workerData as string);
const running = new Map<number, AbortController>();

function post(id: number, reply: Reply): void {
  const isLast = 'result' in reply || 'failure' in reply;
  parentPort?.postMessage({ id, json: JSON.stringify(reply), isLast } satisfies FromThread);
}

async function postInParts(id: number, result: unknown, signal: AbortSignal): Promise<void> {
  const parts = takeParts(result);
  for (let next = parts.next(); !signal.aborted; next = parts.next()) {
    if (next.done) return post(id, { result: next.value });
    post(id, { part: next.value });
    await setImmediate();
  }
  post(id, { failure: { kind: 'cancelled', message: 'Cancelled' } });
}

parentPort?.on('message', (message: ToThread) => {
  const { id } = message;
  if ('cancel' in message) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  let posting: Promise<void> | undefined;
  void service
    .answer(message.call, message.request, controller.signal, (reply) => {
      if (message.inParts && 'result' in reply) posting = postInParts(id, reply.result, controller.signal);
      else post(id, reply);
    })
    .then(() => posting)
    .finally(() => running.delete(id));
});
