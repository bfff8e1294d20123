/** This module calls the service: through the desktop app's bridge, or over HTTP when the page is in a browser. */
import type { CallName, Failure, Progress, Reply, Request, Result } from '../../electron/api/contract.ts';
import type { DesktopBridge } from '../../electron/api/desktop.ts';
import { PartJoiner } from '../../electron/api/parts.ts';

export const desktop: DesktopBridge | undefined = (window as { setscope?: DesktopBridge }).setscope;

/** Electron puts this before an error of the main process. */
const BRIDGE_PREFIX = /^Error invoking remote method '\w+': Error: /;

class CallError extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Transport = (
  name: CallName,
  body: string,
  receive: (reply: Reply) => void,
  signal?: AbortSignal,
) => void;

export function call<Name extends CallName>(
  name: Name,
  request: Request<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<Result<Name>> {
  return new Promise((resolve, reject) => {
    signal?.addEventListener('abort', () =>
      reject(new CallError({ kind: 'cancelled', message: 'Cancelled' })),
    );
    const parts = new PartJoiner();
    const receive = (reply: Reply): void => {
      if (signal?.aborted) return;
      if ('progress' in reply) onProgress?.(reply.progress);
      else if ('part' in reply) parts.add(reply.part);
      else if ('failure' in reply) reject(new CallError(reply.failure));
      else resolve(parts.fill(reply.result) as Result<Name>);
    };
    transport(name, JSON.stringify(request), receive, signal);
  });
}

export const failureOf = (error: unknown): Failure =>
  error instanceof CallError
    ? error.failure
    : {
        kind: 'fault',
        message: error instanceof Error ? error.message.replace(BRIDGE_PREFIX, '') : String(error),
      };

/** What to tell the user; nothing if they cancelled. */
export function messageOf(error: unknown): string | undefined {
  const { kind, message } = failureOf(error);
  return kind === 'cancelled' ? undefined : message;
}

function overBridge(bridge: DesktopBridge): Transport {
  const receivers = new Map<number, (reply: Reply) => void>();
  // A page that was reloaded must not mistake its predecessor's replies for its own.
  let lastId = Date.now() * 1000;
  bridge.onReply((message) => {
    receivers.get(message.id)?.(message);
    if ('result' in message || 'failure' in message) receivers.delete(message.id);
  });
  return (name, body, receive, signal) => {
    const id = ++lastId;
    receivers.set(id, receive);
    signal?.addEventListener('abort', () => bridge.send({ id, cancel: true }));
    bridge.send({ id, call: name, request: JSON.parse(body) });
  };
}

const MAX_BUSY_MS = 20;

const overHttp: Transport = (name, body, receive, signal) => {
  const stream = async (): Promise<void> => {
    const headers = { authorization: `Bearer ${new URLSearchParams(location.search).get('token') ?? ''}` };
    const response = await fetch(`api/${name}?parts`, { method: 'POST', headers, body, signal });
    if (!response.ok || !response.body)
      return receive({ failure: { kind: 'fault', message: await response.text() } });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = '';
    let pausedMs = performance.now();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      for (const line of lines) {
        receive(JSON.parse(line) as Reply);
        // What has arrived already is read without a pause, which would keep the page from drawing.
        if (performance.now() - pausedMs < MAX_BUSY_MS) continue;
        await new Promise((resolve) => setTimeout(resolve));
        pausedMs = performance.now();
      }
    }
  };
  stream().catch(() =>
    receive({
      failure: { kind: 'fault', message: 'The server does not answer. Is `setscope serve` still running?' },
    }),
  );
};

const transport: Transport = desktop ? overBridge(desktop) : overHttp;
