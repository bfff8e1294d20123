/** What names say about the parts of a design: the pins of flip-flops, and what triplication adds to one. */

/** An endpoint that is no output is named `instance/PIN`. The instance's own name may have slashes too. */
export const pinOfEndpoint = (endpoint: string): { instance: string; pin: string } => ({
  instance: endpoint.replace(/\/[^/]*$/, ''),
  pin: endpoint.replace(/.*\//, ''),
});

export const replicaName = (register: string, copy: number): string => `${register}_tmr${copy}`;

/** `output` counts the flip-flop's outputs. The voter's inner gates have `$` and a number after it. */
export const voterName = (register: string, output: number): string => `${register}_tmr_vote${output}`;

export const isReplica = (name: string): boolean => name.endsWith('_tmr1') || name.endsWith('_tmr2');

/** The flip-flop that a replica or a voter's gate belongs to. */
export const hostOf = (name: string): string | undefined =>
  /^(.*)_tmr([12]|_vote\d(\$\d+)?)$/.exec(name)?.[1];

export const isInVoter = (gate: string): boolean => hostOf(gate) !== undefined && !isReplica(gate);

/** For a voter's last gate. */
export function votedOutput(gate: string): { register: string; output: number } | undefined {
  const match = /^(.*)_tmr_vote(\d)$/.exec(gate);
  return match ? { register: match[1], output: Number(match[2]) } : undefined;
}
