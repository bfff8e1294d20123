/** Finds gates, endpoints and nets by a part of their name. */
import type { Result } from '../../api/contract.ts';
import { type Design, gateCount, readersOf } from './circuit.ts';

type Match = Result<'searchDesign'>['matches'][number];

const MAX_MATCHES = 20;

/** Exact names come first, then the shortest. A name that several things share is listed once. */
export function searchNames(design: Design, text: string): Match[] {
  const { circuit, instances, endpointNames, netNames } = design;
  const wanted = text.trim().toLowerCase();
  const owners = new Array<string | undefined>(gateCount(circuit));
  for (const { name, gates } of instances) for (const gate of gates) owners[gate] = name;
  const ownerOf = (net: number): string | undefined =>
    owners[net >= circuit.sourceCount ? net - circuit.sourceCount : readersOf(circuit, net)[0]];
  const found = new Map<string, Match>();
  const offer = (name: string, kind: Match['kind'], gateOf: () => string | undefined): void => {
    const gate = name.toLowerCase().includes(wanted) && !found.has(name) ? gateOf() : undefined;
    if (gate !== undefined) found.set(name, { name, kind, gate });
  };
  for (const { name } of instances) offer(name, 'gate', () => name);
  for (const [i, name] of endpointNames.entries())
    offer(name, 'endpoint', () => ownerOf(circuit.endpointNet[i]));
  for (const [net, name] of netNames.entries()) offer(name, 'net', () => ownerOf(net));
  const rankOf = ({ name }: Match): number => (name === text ? 0 : name.length);
  return [...found.values()].sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MAX_MATCHES);
}
