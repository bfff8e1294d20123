/** This entry runs the service as a child of the desktop app's main process. It ends when its parent does. */
import type { FromService, Reply, ToService } from '../api/contract.ts';
import { JobQueue } from './job-queue.ts';

const queue = new JobQueue();
const running = new Map<number, AbortController>();

process.on('message', (message: ToService) => {
  const { id } = message;
  if ('cancel' in message) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  const send = (json: string): void => {
    if (process.connected) process.send?.({ id, ...(JSON.parse(json) as Reply) } satisfies FromService);
  };
  void queue
    .answer(message.call, message.request, controller.signal, send, true)
    .finally(() => running.delete(id));
});

process.on('disconnect', () => {
  queue.close();
  process.exit(0);
});
