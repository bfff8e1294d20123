/** Finds gates, endpoints and nets by a part of their name. */
import type { Result } from '../../../api/contract.ts';
import { type Design, readersOf } from '../../model/circuit/circuit.ts';

type Match = Result<'searchDesign'>['matches'][number];

const MAX_MATCHES = 20;

/** Exact names come first, then the shortest. A name that several things share is listed once. */
export function searchNames({ circuit, instances, endpoints, netNames }: Design, text: string): Match[] {
  const wanted = text.trim().toLowerCase();
  const ownerOf = (net: number): string | undefined => {
    const gate = net >= circuit.sourceCount ? net - circuit.sourceCount : readersOf(circuit, net).at(0);
    return gate === undefined ? undefined : instances.names[instances.ownerOf(gate)];
  };
  const rankOf = (name: string): number => (name === text ? 0 : name.length);
  const best: Match[] = [];
  let rankToBeat = Infinity;
  const search = (
    names: string[],
    kind: Match['kind'],
    gateOf: (place: number) => string | undefined,
  ): void => {
    for (let place = 0; place < names.length; place++) {
      const name = names[place];
      if (rankOf(name) >= rankToBeat || !name.toLowerCase().includes(wanted)) continue;
      const gate = best.some((each) => each.name === name) ? undefined : gateOf(place);
      if (gate === undefined) continue;
      best.push({ name, kind, gate });
      best.sort((a, b) => rankOf(a.name) - rankOf(b.name)).splice(MAX_MATCHES);
      if (best.length === MAX_MATCHES) rankToBeat = rankOf(best[MAX_MATCHES - 1].name);
    }
  };
  search(instances.names, 'gate', (place) => instances.names[place]);
  search(
    endpoints.map(({ name }) => name),
    'endpoint',
    (place) => ownerOf(circuit.endpointNet[place]),
  );
  search(netNames, 'net', ownerOf);
  return best;
}
