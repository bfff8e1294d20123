/** The FIT of each use of a module. It goes by the `/` in names, so a netlist that a tool has flattened has modules too. */
import type { AnalyzeResult, ModuleFit } from '../../api/analysis.ts';
import type { Design } from '../circuit/circuit.ts';

/** The top comes first, and the others by their FIT. */
export function fitByModule(gates: AnalyzeResult['gates'], { name: top, moduleTypes }: Design): ModuleFit[] {
  const modules = new Map<string, ModuleFit>();
  const moduleAt = (path: string): ModuleFit => {
    const module = modules.get(path) ?? {
      name: path || top,
      module: moduleTypes.get(path),
      gates: 0,
      fit: 0,
      ownFit: 0,
    };
    modules.set(path, module);
    return module;
  };
  moduleAt('');
  for (const { name, fit } of gates) {
    let innermost = '';
    for (let end = 0; end >= 0; end = name.indexOf('/', end + 1)) {
      const module = moduleAt((innermost = name.slice(0, end)));
      module.gates++;
      module.fit += fit;
    }
    moduleAt(innermost).ownFit += fit;
  }
  const [first, ...rest] = modules.values();
  return [first, ...rest.sort((a, b) => b.fit - a.fit)];
}
