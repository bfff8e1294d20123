/** These handlers list the examples, and the folders of the server's disk. */
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { FILE_CALLS } from '../api/files.ts';
import { InputError, PACKAGE_ROOT } from '../engine/base/index.ts';
import { systemCause } from '../engine/formats/text-file.ts';
import type { Handlers } from './workspace.ts';

const EXAMPLES = [
  {
    file: 'multiplier.v',
    title: 'Multiplier',
    about: 'A 4 × 4 array of adders, with long paths that meet again',
  },
  { file: 'alu.v', title: 'ALU', about: 'Four bits and four operations; the unselected ones are masked' },
  {
    file: 'crc8.bench',
    title: 'CRC-8',
    about: 'A small sequential design, whose flip-flops are the endpoints',
  },
  { file: 'reconvergence.blif', title: 'Reconvergence', about: 'One pulse takes two paths and meets itself' },
  {
    file: 'rtl/serial_sender.v',
    title: 'Serial sender',
    about: 'RTL with a state machine, which the Testability view can test',
  },
];

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // A broken link is listed as a file; opening it gives the cause.
    return false;
  }
}

export const FILE_HANDLERS: Handlers<typeof FILE_CALLS> = {
  listExamples: () => ({
    examples: EXAMPLES.map(({ file, ...rest }) => ({
      ...rest,
      netlist: join(PACKAGE_ROOT, 'resources', 'examples', file),
    })),
  }),

  listFolder(request) {
    const path = resolve(request.path ?? '.');
    let names: string[];
    try {
      names = readdirSync(path).filter((name) => !name.startsWith('.'));
    } catch (error) {
      throw new InputError(systemCause(error), { file: path });
    }
    const entries = names.map((name) => ({
      name,
      path: join(path, name),
      isFolder: isFolder(join(path, name)),
    }));
    entries.sort(
      (a, b) =>
        Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
    return { path, parent: dirname(path), entries };
  },
};
