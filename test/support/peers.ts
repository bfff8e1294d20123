/** ABC maps circuits and proves netlists equal, and OpenSTA times them. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { builtInLibrary } from '../../electron/engine/formats/built-in-libraries.ts';
import { totalWidthUm } from '../../electron/engine/model/library/cell.ts';
import { buildLibrary, logicCells } from '../../electron/engine/model/library/library.ts';
import { newFolder, written } from './files.ts';
import { NANGATE_LIBERTY } from './needs.ts';

const abc = (script) => execFileSync('berkeley-abc', ['-c', script], { encoding: 'utf8' });

/** The command that gives ABC a built-in library, or else Nangate's. */
function abcLibrary(name) {
  if (name.endsWith('.genlib')) return `read_genlib ${name}`;
  const source = builtInLibrary(name);
  if (!source) return `read_lib -w ${NANGATE_LIBERTY}`;
  const gates = logicCells(buildLibrary(source)).map((cell) => {
    const terms = cell.truth.flatMap((value, state) =>
      value ? [cell.inputs.map((pin, i) => ((state >> i) & 1 ? pin : `!${pin}`)).join('*')] : [],
    );
    return `GATE ${cell.name} ${totalWidthUm(cell).toFixed(3)} Y=${terms.join('+')}; PIN * UNKNOWN 1 999 1 0 1 0`;
  });
  const constants = ['GATE _const0_ 0 z=CONST0;', 'GATE _const1_ 0 z=CONST1;'];
  return `read_genlib ${written('cells.genlib', [...constants, ...gates, ''].join('\n'))}`;
}

/** An area-optimised mapping, as Verilog with the module `top`. `library` may be the path of a genlib. */
export function mappedByAbc(circuit, library) {
  const file = join(newFolder(), `${basename(circuit).replace(/\..*/, '')}.v`);
  abc(`${abcLibrary(library)}; read ${circuit}; strash; dch; amap -m; write_verilog ${file}`);
  return written(basename(file), readFileSync(file, 'utf8').replace(/^module \S+/m, 'module top'));
}

/** Yosys flattens each onto gates, with the cells' functions from Liberty or from `cells`, a Verilog file. */
export function areEquivalent(files, cells = NANGATE_LIBERTY) {
  const blifs = files.map((file) => {
    const blif = join(newFolder(), 'flat.blif');
    const models = cells.endsWith('.lib')
      ? `read_liberty -ignore_miss_func ${cells}`
      : `read_verilog ${cells}`;
    const steps =
      'hierarchy -top top; proc; flatten; techmap; async2sync; dffunmap; opt_clean -purge; aigmap';
    execFileSync(
      'yosys',
      [
        '-q',
        '-p',
        `${models}; read_verilog ${file}; ${steps}; setundef -zero -undriven -init; write_blif ${blif}`,
      ],
      { stdio: 'pipe' },
    );
    return blif;
  });
  const check = readFileSync(blifs[0], 'utf8').includes('.latch') ? 'dsec' : 'cec';
  const verdict = /Networks are (equivalent|NOT EQUIVALENT)/.exec(abc(`${check} ${blifs.join(' ')}`));
  if (!verdict) throw new Error(`ABC gave no verdict on ${blifs.join(' and ')}`);
  return verdict[1] === 'equivalent';
}

/** Verilog models of a built-in library. */
export function builtInModels(name) {
  const library = buildLibrary(builtInLibrary(name));
  const modules = logicCells(library).map(
    ({ name: cell, inputs, truth }) =>
      `module ${cell} (input ${inputs.join(', ')}, output Y); assign Y = ${truth.length}'b${truth.toReversed().join('')} >> {${inputs.toReversed().join(', ')}}; endmodule`,
  );
  const flipFlops = [1, 2, 4, 8].map(
    (drive) => `module DFF_X${drive} (input D, CK, output reg Q); always @(posedge CK) Q <= D; endmodule`,
  );
  return written('cells.v', [...modules, ...flipFlops, ''].join('\n'));
}

/** Runs OpenSTA on a Nangate netlist. `script` comes after linking, and `libraries` are more Liberty files. */
export function inOpenSta(netlist, script, libraries = []) {
  const lines = [NANGATE_LIBERTY, ...libraries].map((file) => `read_liberty ${file}`);
  const file = written(
    'run.tcl',
    [...lines, `read_verilog ${netlist}`, 'link_design top', script, ''].join('\n'),
  );
  const output = execFileSync('sta', ['-no_splash', '-no_init', '-exit', file], { encoding: 'utf8' });
  if (/^Error/m.test(output)) throw new Error(output);
  return output;
}

/** The latest arrival at any endpoint. */
export function delayInOpenSta(netlist, before = '') {
  const script = `${before}
    create_clock -name tick -period 100 [get_ports -quiet clk]
    set_input_delay 0 -clock tick [all_inputs]
    set_output_delay 0 -clock tick [all_outputs]
    foreach path [find_timing_paths -path_delay max -group_count 20] {
      puts "ARRIVAL [$path data_arrival_time]"
    }`;
  const arrivals = Array.from(inOpenSta(netlist, script).matchAll(/^ARRIVAL (\S+)$/gm), ([, s]) => Number(s));
  if (arrivals.length === 0) throw new Error(`OpenSTA found no path in ${netlist}`);
  return 1e12 * Math.max(...arrivals);
}
