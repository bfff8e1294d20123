/** The FIT of each use of a module. It goes by the `/` in names, so a netlist that a tool has flattened has modules too. */
import type { ModuleFit } from '../../../api/analysis.ts';
import { getOrInsert } from '../../base/index.ts';
import type { Design } from '../../model/circuit/circuit.ts';

type RatedInstance = Record<'fit' | 'rawFit', number> & { name: string };

/** The top comes first, and the others by their total. */
export function fitByModule(
  gates: Iterable<RatedInstance>,
  flipFlops: RatedInstance[],
  { name: top, moduleTypes }: Pick<Design, 'name' | 'moduleTypes'>,
): ModuleFit[] {
  const modules = new Map<string, Omit<ModuleFit, 'totalFit' | 'safeFraction'>>();
  /** The modules around a name, from the top inward. */
  const around = (name: string): Omit<ModuleFit, 'totalFit' | 'safeFraction'>[] =>
    [0, ...Array.from(name.matchAll(/(?<=.)\//g), ({ index }) => index)].map((end) => {
      const path = name.slice(0, end);
      const module = modules.get(path) ?? {
        name: path || top,
        module: moduleTypes.get(path),
        gates: 0,
        flipFlops: 0,
        fit: 0,
        ownFit: 0,
        flipFlopFit: 0,
        rawFit: 0,
      };
      modules.set(path, module);
      return module;
    });
  const paths = new Map([['', around('')]]);
  /** All the instances in a module have the same ones around them. */
  const pathOf = (name: string): ReturnType<typeof around> => {
    const prefix = name.slice(0, name.lastIndexOf('/') + 1);
    const path = getOrInsert(paths, prefix, () => around(prefix));
    return path;
  };
  for (const [instances, count, rate] of [
    [gates, 'gates', 'fit'],
    [flipFlops, 'flipFlops', 'flipFlopFit'],
  ] as const)
    for (const { name, fit, rawFit } of instances) {
      const path = pathOf(name);
      for (const module of path) {
        module[count]++;
        module[rate] += fit;
        module.rawFit += rawFit;
      }
      if (instances === gates) path[path.length - 1].ownFit += fit;
    }
  const [first, ...rest] = Array.from(modules.values(), (module) => {
    const totalFit = module.fit + module.flipFlopFit;
    return { ...module, totalFit, safeFraction: Math.max(0, 1 - totalFit / (module.rawFit || 1)) };
  });
  return [first, ...rest.sort((a, b) => b.totalFit - a.totalFit)];
}
