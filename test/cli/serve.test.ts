// @module-tag quick
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { setscope, startServer } from '../support/command.ts';
import { example, ROOT } from '../support/needs.ts';

let server;
let url;
let authorization;

beforeAll(async () => {
  server = await startServer();
  url = new URL(server.address);
  authorization = `Bearer ${url.searchParams.get('token')}`;
});
afterAll(() => server.stop());

async function ask(path, headers = {}, body = undefined) {
  const [response] = await once(
    request(url.origin, { path, headers, method: body ? 'POST' : 'GET' }).end(body),
    'response',
  );
  return { status: response.statusCode, body: await text(response) };
}

test('the first line is an address on loopback that serves the page and the api', async () => {
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
  expect((await ask(`/${url.search}`)).body).toContain("default-src 'none'");
  const { body } = await ask(
    '/api/info',
    { authorization, origin: url.origin },
    JSON.stringify({ netlist: example('alu.v') }),
  );
  expect(JSON.parse(body).result).toMatchObject({ inputs: 10, outputs: 6 });
});

test('a request without the token, or for another host or from another origin, is refused', async () => {
  const statuses = await Promise.all([
    ask('/'),
    ask('/api/listFolder', {}, '{}'),
    ask('/api/listFolder', { authorization: `Bearer ${'é'.repeat(32)}` }, '{}'),
    ask('/api/listFolder', { authorization, host: 'elsewhere.example' }, '{}'),
    ask('/api/listFolder', { authorization, origin: 'http://elsewhere.example' }, '{}'),
    ask('/assets/../../../package.json'),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403, 403]);
});

test('a bad call gets a cause, and a port in use is an error', async () => {
  expect((await ask('/api/info', { authorization }, '{')).status).toBe(400);
  expect((await ask('/api/constructor', { authorization }, '{}')).body).toContain(
    "there is no call 'constructor'",
  );
  expect((await ask('/api/info', { authorization }, '{}')).body).toContain('netlist is missing');
  expect(setscope(['serve', '--port', url.port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('it is in use'),
  });
});

test.runIf(process.platform === 'linux')(
  'with no display, `npm start` says so in a line and serves the page',
  async () => {
    const started = await startServer([join(ROOT, 'scripts', 'start.js')], {
      DISPLAY: '',
      WAYLAND_DISPLAY: '',
    });
    const page = await (await fetch(started.address)).text();
    const messages = text(started.child.stderr);
    started.stop();
    expect(page).toContain('<title>SETscope</title>');
    expect((await messages).split('\n')[0]).toBe(
      'There is no display, so SETscope is served to a browser instead.',
    );
  },
);
