/** These functions list and rewrite the paths of the files that a design flow has beside the netlist. */
import { FLOW_FILE_KINDS, type FlowFiles } from '../../api/analysis.ts';

export const flowPaths = (files: FlowFiles): string[] => FLOW_FILE_KINDS.flatMap((kind) => files[kind] ?? []);

export function withPaths<T extends FlowFiles>(files: T, change: (path: string) => string): T {
  const changed = FLOW_FILE_KINDS.flatMap((kind) => {
    const given = files[kind];
    return given === undefined
      ? []
      : [[kind, typeof given === 'string' ? change(given) : given.map(change)] as const];
  });
  return { ...files, ...Object.fromEntries(changed) };
}
