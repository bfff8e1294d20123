import { execFileSync } from 'node:child_process';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { JobQueue } from '../../electron/service/job-queue.ts';
import { chipText } from '../bench/chip.ts';
import { newFolder, written } from '../support/files.ts';

const queue = new JobQueue(newFolder());
afterAll(() => queue.close());

async function repliesTo(call, request, { inParts = false, signal = new AbortController().signal } = {}) {
  const replies = [];
  await queue.answer(call, request, signal, (json) => replies.push(JSON.parse(json)), inParts);
  return replies.filter(({ progress }) => !progress);
}

test.runIf(process.platform !== 'win32')('look-ups are answered while a design is being read', async () => {
  // Reading a named pipe holds the service's thread until the pipe is closed.
  const netlist = join(newFolder(), 'slow.bench');
  execFileSync('mkfifo', [netlist]);
  const reading = repliesTo('info', { netlist });
  const pipe = await open(netlist, 'w');
  expect(await repliesTo('listProjects', {})).toEqual([{ result: { projects: [] } }]);
  await pipe.writeFile('INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n');
  await pipe.close();
  expect(await reading).toMatchObject([{ result: { gates: 1 } }]);
});

test('long lists come in parts only to a caller that asks for that', { tags: 'slow' }, async () => {
  const request = { netlist: written('chip.bench', chipText(5000)), method: 'epp', states: 'uniform' };
  const [{ result }] = await repliesTo('masking', request);
  const replies = await repliesTo('masking', request, { inParts: true });
  expect(result.gates).toHaveLength(5000);
  expect(replies.at(-1).result.gates).toEqual([]);
  expect(replies.slice(0, -1).flatMap(({ part }) => JSON.parse(part.json))).toEqual(result.gates);
});

test('a call on the thread can be cancelled, and bad input keeps its line', async () => {
  const controller = new AbortController();
  const cancelled = repliesTo('analyze', { netlist: written('chip.bench', chipText(1000)) }, controller);
  controller.abort();
  expect(await cancelled).toMatchObject([{ failure: { kind: 'cancelled' } }]);
  expect(
    await repliesTo('info', { netlist: written('bad.bench', 'INPUT(a)\ny = MAYBE(a)\n') }),
  ).toMatchObject([{ failure: { kind: 'input', excerpt: { line: 2, text: 'y = MAYBE(a)' } } }]);
});
