import { CALLS } from '../../electron/api/contract.ts';
import { Service } from '../../electron/service/service.ts';
import { newFolder, written } from './files.ts';
import { TINY_CELLS, TINY_MODELS } from './tiny-library.ts';

/** Calls to a service, each result checked against the contract. By default on the run's shared cache. */
export function callsTo(home = undefined) {
  const service = new Service(home);
  return async (name, request = {}, options = {}) =>
    CALLS[name].result.parse(await service.call(name, request, options));
}

export const importTiny = (call, name = 'tiny', cells = TINY_CELLS) =>
  call('importLibrary', {
    name,
    vdd: 1.8,
    cells: [written('c.sp', cells)],
    models: [written('m.sp', TINY_MODELS)],
  });

/** A service on a machine of its own. */
export const elsewhere = () => callsTo(newFolder());

export const HOSTILE_NAMES = ['<img/src=x/onerror=alert(1)>', '=cmd()', "a';DROP", '.control'];

/** A chain of inverters with those names. */
export const HOSTILE_BLIF = [
  `.inputs in\n.outputs ${HOSTILE_NAMES.join(' ')}`,
  ...HOSTILE_NAMES.map((name, i) => `.names ${HOSTILE_NAMES[i - 1] ?? 'in'} ${name}\n0 1`),
].join('\n');
