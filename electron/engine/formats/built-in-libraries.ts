/** Our own cells, sized for each of the predictive model cards that the embedded ngspice carries. */
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../base/index.ts';
import type { ModelCard } from '../model/library/cell.ts';
import type { LibrarySource } from '../model/library/library.ts';
import { flattenSubcircuit } from './spice/flatten.ts';
import { emptySpiceFiles, readSpiceFile } from './spice/spice.ts';

interface Process {
  name: string;
  lengthNm: number;
  vdd: number;
  include: string;
  /** The cards are named this plus N or P. */
  stem: string;
}

const PROCESSES: Process[] = [
  { name: 'ptm130', lengthNm: 130, vdd: 1.3, include: 'modelcard.ptm', stem: 'PTM130' },
  { name: 'ptm65', lengthNm: 65, vdd: 1.1, include: 'modelcard.ptm', stem: 'PTM65' },
  { name: 'ptm45', lengthNm: 45, vdd: 1.0, include: 'modelcard.ptmHP', stem: 'PTMHP45' },
  { name: 'ptm32', lengthNm: 32, vdd: 0.9, include: 'modelcard.ptmHP', stem: 'PTMHP32' },
];
const DRIVES = [1, 2, 4, 8];

export const BUILT_IN_LIBRARIES: { name: string; vdd: number }[] = PROCESSES.map(({ name, vdd }) => ({
  name,
  vdd,
}));
export const DEFAULT_LIBRARY = 'ptm45';

export const isBuiltIn = (name: string): boolean => PROCESSES.some((process) => process.name === name);

export function builtInLibrary(name: string): LibrarySource | undefined {
  const process = PROCESSES.find((candidate) => candidate.name === name);
  if (!process) return undefined;
  const { lengthNm, vdd, include, stem } = process;
  const files = emptySpiceFiles();
  readSpiceFile(join(PACKAGE_ROOT, 'resources', 'cells', 'static-cmos.sp'), files);
  files.parameters.set('len', `${lengthNm}n`);
  const builtInModels = new Map<string, ModelCard>([
    ['nch', { polarity: 'n', include, name: `${stem}N` }],
    ['pch', { polarity: 'p', include, name: `${stem}P` }],
  ]);
  const templates = [...files.subcircuits.values()].filter(({ parameters }) => parameters.has('drive'));
  const subcircuits = templates.flatMap((text) =>
    DRIVES.map((drive) => ({
      ...flattenSubcircuit(files, text, { parameters: { drive }, builtInModels }),
      name: `${text.name}_X${drive}`,
    })),
  );
  return { name, vdd, subcircuits, unreadable: [] };
}
