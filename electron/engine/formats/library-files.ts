/**
 * Reads a user's library from its SPICE or CDL cells, its model files and its optional Liberty file. It chooses the
 * process corner, and warns where Liberty and the transistors disagree. It does not characterize any cell.
 */
import { InputError, quoted } from '../base/index.ts';
import { disagreement } from '../model/library/liberty-cells.ts';
import {
  buildLibrary,
  type Library,
  type LibrarySource,
  type SkippedCell,
  unlessSkipped,
} from '../model/library/library.ts';
import { readLiberty } from './liberty/liberty.ts';
import { flattenSubcircuit } from './spice/flatten.ts';
import { emptySpiceFiles, readSpiceFile, sectionsOf } from './spice/spice.ts';
import { readTextFile } from './text-file.ts';

export interface LibraryFiles {
  cells: string[];
  models: string[];
  liberty?: string;
  /** The `.lib` section of the model files; by default the typical one. */
  process?: string;
  /** For a model name that the cells use, the name of its card. */
  deviceMap?: Record<string, string>;
}

export interface ReadLibrary {
  source: LibrarySource;
  library: Library;
  /** The model names that the transistors use, and the sections that the model files have. */
  devices: string[];
  processes: string[];
  warnings: string[];
}

const TYPICAL = /^(mos_?)?(tt|typ|typical|nom|nominal)(_\w+)?$/;

export function readLibraryFiles(name: string, vdd: number, given: LibraryFiles): ReadLibrary {
  const files = emptySpiceFiles();
  const sections = given.models.map(sectionsOf);
  const processes = [...new Set(sections.flat())];
  const process = given.process?.toLowerCase() ?? processes.find((each) => TYPICAL.test(each));
  if (processes.length > 0 ? !processes.includes(process ?? '') : process !== undefined) {
    const known =
      processes.length > 0 ? `the corners ${processes.slice(0, 20).join(', ')}` : 'no .lib sections';
    throw new InputError(`choose a process corner: the model files have ${known}`, {
      file: given.models[0],
      line: 1,
    });
  }
  for (const [i, file] of given.models.entries()) {
    readSpiceFile(file, files);
    if (sections[i].includes(process ?? '')) readSpiceFile(file, files, process);
  }
  const ofModels = new Set(files.subcircuits.keys());
  for (const file of given.cells) readSpiceFile(file, files);
  const sharesFile = given.cells.some((file) => given.models.includes(file));
  const texts = [...files.subcircuits].filter(([key]) => sharesFile || !ofModels.has(key));
  if (texts.length === 0) throw new InputError('the file has no .subckt', { file: given.cells[0], line: 1 });

  const unreadable: SkippedCell[] = [];
  const options = {
    devices: new Set<string>(),
    simplified: new Set<string>(),
    deviceMap: new Map(
      Object.entries(given.deviceMap ?? {}).map(([used, card]) => [used.toLowerCase(), card]),
    ),
  };
  const subcircuits = texts.flatMap(([, text]) =>
    unlessSkipped(text.name, unreadable, () => flattenSubcircuit(files, text, options)),
  );
  const warnings: string[] = [];
  const liberty =
    given.liberty === undefined
      ? undefined
      : readLiberty(readTextFile(given.liberty), given.liberty, warnings);
  const source = { name, vdd, subcircuits, unreadable, liberty };
  const library = buildLibrary(source);
  if (![...library.cells.values()].some(({ kind }) => kind === 'logic')) {
    const first = library.skipped.at(0);
    const why = first ? `; ${first.cell} is skipped because ${first.reason}` : '';
    const { place } = files.subcircuits.get(first?.cell.toLowerCase() ?? '') ?? texts[0][1];
    throw new InputError(`the library has no usable logic cell${why}`, place);
  }
  if (options.simplified.size > 0)
    warnings.push(
      `resistors are taken as wires, and capacitors and diodes are left out, in ${some([...options.simplified])}`,
    );
  warnings.push(...libertyWarnings(library).map((warning) => `${given.liberty ?? ''}: ${warning}`));
  return { source, library, devices: [...options.devices], processes, warnings };
}

const some = (names: string[]): string =>
  `${names.slice(0, 5).map(quoted).join(', ')}${names.length > 5 ? ` and ${names.length - 5} more` : ''}`;

function libertyWarnings({ cells, libertyCells, liberty }: Library): string[] {
  if (!liberty) return [];
  const working = [...cells].filter(([, cell]) => cell.kind !== 'physical');
  const lacking = working.filter(([key]) => !libertyCells.has(key)).map(([, { name }]) => name);
  const macros = working.filter(([, { kind }]) => kind === 'macro').map(([, { name }]) => name);
  return [
    ...working.flatMap(([key, cell]) => {
      const stated = libertyCells.get(key);
      const why = stated && disagreement(cell, stated);
      return why ? [`cell ${quoted(cell.name)}: ${why}`] : [];
    }),
    ...(lacking.length > 0 ? [`it lacks ${some(lacking)}, which go by their transistors alone`] : []),
    ...(macros.length > 0 ? [`${some(macros)} have no transistors, and will be black boxes`] : []),
  ];
}
