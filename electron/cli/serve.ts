/**
 * This server gives a browser the window over HTTP. It listens on loopback alone, and whoever holds the token can
 * read what the user can, so every request's Host and Origin are checked as well.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import type { Reply } from '../api/contract.ts';
import { InputError } from '../engine/base/input-error.ts';
import { PACKAGE_ROOT } from '../engine/base/package-root.ts';
import { JobQueue } from '../service/job-queue.ts';

const PAGE_FOLDER = join(PACKAGE_ROOT, 'dist', 'renderer');
const MAX_BODY_BYTES = 64 << 20;
const CONTENT_TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
/** Any port will do, because an SSH tunnel may change it. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

/** A job queue, whose replies are JSON already, or a bare service. */
interface Answering {
  answer(
    call: string,
    request: unknown,
    signal: AbortSignal,
    reply: (reply: Reply | string) => void,
    inParts: boolean,
  ): Promise<void>;
}

/** Resolves once it listens. `address` has the token in it. */
export async function serve(
  port: number,
  service: Answering = new JobQueue(),
): Promise<{ address: string; close(): void }> {
  if (!existsSync(PAGE_FOLDER)) throw new InputError('the interface is not built; run `npm run build`');
  const token = randomBytes(24).toString('base64url');
  const assets = new Set(readdirSync(join(PAGE_FOLDER, 'assets')).map((name) => `/assets/${name}`));
  const isToken = (given?: string | null): boolean => {
    const bytes = Buffer.from(given ?? '');
    return bytes.length === token.length && timingSafeEqual(bytes, Buffer.from(token));
  };

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = '', origin, authorization } = request.headers;
    const refuse = (status: number, reason: string): void => {
      response.writeHead(status, { 'content-type': 'text/plain' }).end(`${reason}\n`);
    };
    response.setHeader('referrer-policy', 'no-referrer').setHeader('x-content-type-options', 'nosniff');
    response.setHeader('x-frame-options', 'DENY').setHeader('cache-control', 'no-store');
    if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`))
      return refuse(403, 'Only pages of this server may call it.');
    const { pathname, searchParams } = new URL(request.url ?? '/', `http://${host}`);
    if (request.method === 'GET' && assets.has(pathname)) return sendFile(response, pathname);
    if (!isToken(pathname === '/' ? searchParams.get('token') : authorization?.replace(/^Bearer /, '')))
      return refuse(403, 'Open the whole address that `setscope serve` printed, token included.');
    if (request.method === 'GET' && pathname === '/') return sendFile(response, 'index.html');
    if (request.method !== 'POST' || !pathname.startsWith('/api/')) return refuse(404, 'Not found.');

    const body = await readJson(request);
    if (body === undefined) return refuse(400, 'The body must be JSON, of at most 64 MB.');
    // Replies stream as lines of JSON; hanging up cancels the call.
    const controller = new AbortController();
    response.on('close', () => controller.abort());
    response.writeHead(200, { 'content-type': 'application/x-ndjson' });
    const write = (reply: Reply | string): void => {
      response.write(`${typeof reply === 'string' ? reply : JSON.stringify(reply)}\n`);
    };
    await service.answer(
      pathname.slice('/api/'.length),
      body,
      controller.signal,
      write,
      searchParams.has('parts'),
    );
    response.end();
  }

  const server = createServer(
    (request, response) => void respond(request, response).catch(() => response.destroy()),
  );
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `--port: cannot listen on ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}`,
    );
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}

function sendFile(response: ServerResponse, name: string): void {
  const content = readFileSync(join(PAGE_FOLDER, name));
  response
    .writeHead(200, { 'content-type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream' })
    .end(content);
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  try {
    return size > MAX_BODY_BYTES ? undefined : JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}
