/**
 * Applies changes to a netlist, writes it as Verilog, and reads that text again. Every analysis of a hardened
 * design uses what was read again, so its figures are those of the file that the user gets.
 */
import type { Change } from '../../api/changes.ts';
import { inFile } from '../base/index.ts';
import { DesignFiles } from '../formats/design-files.ts';
import { elaborate } from '../formats/verilog/elaborate.ts';
import { preprocess } from '../formats/verilog/preprocessor.ts';
import { parseVerilog } from '../formats/verilog/syntax.ts';
import { clockPinIn, writeVerilog } from '../formats/verilog/writer.ts';
import type { Library } from '../model/library/library.ts';
import type { Netlist } from '../model/netlist/netlist.ts';
import { type Additions, applyChanges } from './edits.ts';

export interface Rewritten {
  edited: Netlist;
  added: Additions;
  text: string;
  reread: Netlist;
  /** The instances that have another name in the text. `reread` has their own. */
  writtenNames: Map<string, string>;
}

/** It edits the given netlist itself. */
export function rewritten(
  edited: Netlist,
  library: Library,
  changes: Change[],
  blackBoxPatterns?: string[],
): Rewritten {
  const added = applyChanges(edited, library, changes, blackBoxPatterns);
  const text = writeVerilog(edited, clockPinIn(library));
  const file = `${edited.file} as hardened`;
  const reread = elaborate(parseVerilog(preprocess([file], new DesignFiles(() => text))), file, inFile(file));
  // Verilog cannot give an instance the name of a net, as other formats do.
  const names = new Set(edited.instances.map(({ name }) => name));
  const writtenNames = new Map<string, string>();
  for (const instance of reread.instances) {
    const stem = names.has(instance.name) ? instance.name : instance.name.replace(/_(inst|reg)(_\d+)?$/, '');
    if (stem === instance.name || !names.has(stem)) continue;
    writtenNames.set(stem, instance.name);
    instance.name = stem;
  }
  reread.warnings.unshift(...edited.warnings);
  return { edited, added, text, reread, writtenNames };
}
