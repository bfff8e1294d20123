/** The service as a child of the desktop app's main process. It ends when its parent does. */
import type { FromService, ToService } from '../api/contract.ts';
import { Service } from './service.ts';

const service = new Service();
const running = new Map<number, AbortController>();

process.on('message', (message: ToService) => {
  const { id } = message;
  if ('cancel' in message) {
    running.get(id)?.abort();
    return;
  }
  const controller = new AbortController();
  running.set(id, controller);
  void service
    .answer(message.call, message.request, controller.signal, (reply) => {
      if (process.connected) process.send?.({ id, ...reply } satisfies FromService);
    })
    .finally(() => running.delete(id));
});

process.on('disconnect', () => {
  service.close();
  process.exit(0);
});
