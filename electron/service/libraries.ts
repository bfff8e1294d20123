/** These handlers import, describe and manage cell libraries. */
import type { LIBRARY_CALLS } from '../api/libraries.ts';
import { InputError, quoted, range } from '../engine/base/index.ts';
import { BUILT_IN_LIBRARIES, isBuiltIn } from '../engine/formats/built-in-libraries.ts';
import { readLibraryFiles } from '../engine/formats/library-files.ts';
import { readTextFile } from '../engine/formats/text-file.ts';
import { describeState } from '../engine/model/library/cell.ts';
import { logicCell } from '../engine/model/library/library.ts';
import { withoutPullDown } from '../engine/model/library/logic-cell.ts';
import { settle } from '../engine/model/library/switch-level.ts';
import { railIn } from '../engine/model/library/transistor-network.ts';
import { defaultSettings, resolveSettings } from '../engine/model/settings.ts';
import { fileNameOf, readLibraryFile, writeLibraryFile } from '../store/exchange.ts';
import { adoptLibrary } from './imports.ts';
import type { Handlers } from './workspace.ts';

function refuseBuiltIn(name: string, action: string): void {
  if (isBuiltIn(name)) throw new InputError(`${quoted(name)} is a built-in library, and cannot be ${action}`);
}

export const LIBRARY_HANDLERS: Handlers<typeof LIBRARY_CALLS> = {
  listLibraries(_, { workspace: { store } }) {
    return {
      libraries: [...BUILT_IN_LIBRARIES, ...store.listLibraries()].map(({ name, vdd }) => ({
        name,
        vdd,
        builtIn: isBuiltIn(name),
        projects: store.projects.namesUsing(name),
      })),
    };
  },

  /** Everything is read and checked before anything is stored. */
  importLibrary(request, { workspace }) {
    const { name, vdd } = request;
    refuseBuiltIn(name, 'replaced');
    const { source, library, warnings } = readLibraryFiles(name, vdd, request);
    const { store } = workspace;
    store.atomically(() => {
      const before = store.findLibrary(name)?.text;
      store.saveLibrary(source);
      if (before !== undefined && before !== store.findLibrary(name)?.text)
        warnings.push(`this replaces the library that was imported as ${quoted(name)} before`);
    });
    return { name, cells: library.cells.size, skipped: library.skipped, warnings };
  },

  showLibrary({ name, settings }, { workspace }) {
    const library = workspace.libraries.get(name);
    resolveSettings(library, settings);
    const cells = [...library.cells.values()].map((cell) => ({
      name: cell.name,
      kind: cell.kind,
      areaUm2: library.libertyCells.get(cell.name.toLowerCase())?.areaUm2,
      inputs: cell.kind === 'physical' ? [] : cell.inputs,
      outputs: cell.kind === 'physical' ? [] : cell.outputs,
      truth: cell.kind === 'logic' ? cell.truth.join('') : undefined,
    }));
    return { name, cells, skipped: library.skipped, defaults: defaultSettings(library) };
  },

  removeLibrary({ name }, { workspace }) {
    refuseBuiltIn(name, 'removed');
    if (!workspace.store.removeLibrary(name)) throw new InputError(`there is no library ${quoted(name)}`);
    return { name };
  },

  previewLibrary(request) {
    const { source, library, ...found } = readLibraryFiles('preview', 1, request);
    const rails = (role: string): string[] => [
      ...new Set(
        source.subcircuits.flatMap((each) =>
          each.pins.map(({ name }) => name).filter((pin) => railIn(each, pin) === role),
        ),
      ),
    ];
    return {
      cells: Array.from(library.cells.values(), (cell) => ({
        name: cell.name,
        kind: cell.kind,
        pins: cell.kind === 'physical' ? [] : [...cell.inputs, ...cell.outputs],
      })),
      skipped: library.skipped,
      supplies: rails('P'),
      grounds: rails('G'),
      vdd: source.liberty?.nominalVdd,
      ...found,
    };
  },

  renameLibrary({ name, newName }, { workspace }) {
    refuseBuiltIn(name, 'renamed');
    workspace.store.atomically(() => {
      workspace.libraries.get(name);
      if (newName !== name && workspace.libraries.has(newName))
        throw new InputError(`there is a library ${quoted(newName)} already`);
      workspace.store.renameLibrary(name, newName);
    });
    return { name: newName };
  },

  exportLibrary({ name }, { workspace }) {
    const source = workspace.libraries.sourceOf(name);
    if (!source) throw new InputError(`there is no library ${quoted(name)}`);
    return { fileName: fileNameOf(name, 'setscope-library'), text: writeLibraryFile(source) };
  },

  loadLibrary({ file, name: wanted }, { workspace }) {
    const source = readLibraryFile(readTextFile(file), file);
    return workspace.store.atomically(() => {
      const name = adoptLibrary(workspace, { ...source, name: wanted ?? source.name });
      const { cells, skipped } = workspace.libraries.get(name);
      return { name, cells: cells.size, skipped, warnings: [] };
    });
  },

  describeCell(request, { workspace }) {
    const cell = logicCell(workspace.libraries.get(request.name), request.cell);
    return {
      nodes: cell.nodes,
      inputs: cell.inputs,
      transistors: withoutPullDown(cell).transistors.map(({ drain, gate, source, device, multiplier }) => ({
        drain,
        gate,
        source,
        polarity: device.model.polarity,
        widthUm: device.widthUm * multiplier,
      })),
      states: range(cell.truth.length).map((state) => ({
        name: describeState(cell, state),
        levels: [
          ...settle(withoutPullDown(cell), state).map((level) => (typeof level === 'number' ? level : null)),
          ...cell.inputs.map((_, pin) => (state >> pin) & 1),
          0,
          1,
        ],
        sites: cell.sites[state].map(({ node, junction, areaUm2 }) => ({ node, junction, areaUm2 })),
      })),
    };
  },
};
