/** A small valid file of every format, with a function that reads one to plain data. */
import { DesignFiles } from '../../electron/engine/formats/design-files.ts';
import { readParasitics } from '../../electron/engine/formats/layout/parasitics.ts';
import { readPlacement } from '../../electron/engine/formats/layout/placement.ts';
import { readLibraryFiles } from '../../electron/engine/formats/library-files.ts';
import { readSdc } from '../../electron/engine/formats/sdc/sdc.ts';
import { readTextFile } from '../../electron/engine/formats/text-file.ts';
import { bindNetlist } from '../../electron/engine/model/circuit/bind.ts';
import { noConstraints } from '../../electron/engine/model/constraints.ts';
import { buildWorkload } from '../../electron/engine/simulate/logic/build-workload.ts';
import { bound, PTM45, readNetlistFile, truthTable } from './circuits.ts';
import { written } from './files.ts';
import { FLOW, TINY_LIBERTY } from './flow.ts';
import { TINY_CELLS, TINY_MODELS } from './tiny-library.ts';

const chip = bound('chip.v', FLOW.v);
const [def, lef, cells, models] = [FLOW.def, FLOW.lef, TINY_CELLS, TINY_MODELS].map((text) =>
  written('part', text),
);

function netlist(file) {
  const design = bindNetlist(readNetlistFile(file), PTM45);
  return {
    table: design.circuit.bitCount < 8 && truthTable(design),
    endpoints: design.endpoints.map(({ name }) => name),
    warnings: design.warnings,
  };
}

function library(files) {
  const { library: read, warnings } = readLibraryFiles('x', 1.8, {
    cells: [cells],
    models: [models],
    ...files,
  });
  const kept = ({ kind, truth, next, transistors }) => ({
    kind,
    truth,
    next,
    devices: transistors?.map(({ device }) => device),
  });
  return {
    cells: Array.from(read.cells.values(), kept),
    facts: read.liberty,
    warnings: warnings.filter((each) => !each.includes('black boxes')),
  };
}

const workload = (kind) => (file) => {
  const { vectors, warnings } = buildWorkload(
    chip,
    noConstraints(),
    { [kind]: file, states: 'uniform', seed: 1 },
    new DesignFiles(),
  );
  return {
    probabilities: vectors?.probabilities,
    words: vectors?.pool?.words,
    warnings: warnings.filter((each) => !each.includes('x or z')),
  };
};

const upper = (text) => text.toUpperCase();
const bit = (direction, own) => `{"direction": "${direction}", "bits": [${own}]}`;

/** `comment` makes a line of comment, and `recased` changes the letter case wherever the format leaves it free. */
export const SAMPLES = {
  'x.bench': {
    text: 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y)\nn = NAND(a, q)\ny = XOR(n, b)\n',
    read: netlist,
    comment: (text) => `# ${text}`,
    recased: (text) => text.toLowerCase().replace('q = dff', 'q = Dff'),
  },
  'x.blif': {
    text: '.model m\n.inputs a \\\n b\n.outputs y\n.latch y q re b 1\n.subckt g i=a j=q o=y\n.end\n.model g\n.inputs i j\n.outputs o\n.names i j o\n10 1\n01 1\n.end\n',
    read: netlist,
    comment: (text) => `# ${text}`,
    recased: (text) => text.replace(/\.\w+/g, upper),
  },
  'x.aag': { text: 'aag 4 2 1 1 1\n2\n4\n6 9 1\n8\n8 2 7\ni0 a\no0 y\n', read: netlist },
  'x.aig': {
    text: Buffer.concat([
      Buffer.from('aig 4 2 1 1 1\n9 1\n8\n'),
      Buffer.of(1, 5),
      Buffer.from('i0 a\no0 y\n'),
    ]),
    read: netlist,
  },
  'x.v': {
    text: `\`define W 1\n${FLOW.v.replace('[1:0] a', '[`W:0] a')}`,
    read: netlist,
    comment: (text) => `// ${text}`,
    recased: (text) => text.replace(/\w+_X1/g, (cell) => cell.toLowerCase()),
  },
  'x.json': {
    text: `{"modules": {"m": {\n"ports": {"a": ${bit('input', 2)},\n"b": ${bit('input', 3)},\n"y": ${bit('output', 4)}},\n"cells": {"g": {"type": "$_NOR_",\n"connections": {"A": [2], "B": [3], "Y": [4]}}}}}}\n`,
    read: netlist,
  },
  'cells.sp': {
    text: TINY_CELLS,
    read: (file) => library({ cells: [file] }),
    comment: (text) => `* ${text}`,
    recased: upper,
  },
  'models.sp': {
    text: TINY_MODELS,
    read: (file) => library({ models: [file] }),
    comment: (text) => `* ${text}`,
    recased: upper,
  },
  'x.lib': {
    text: TINY_LIBERTY,
    read: (liberty) => library({ liberty }),
    comment: (text) => `/* ${text} */`,
  },
  'x.sdc': {
    text: FLOW.sdc,
    read: (file) => readSdc(file, new DesignFiles(), { inputs: ['clk', 'a[1]', 'a[0]'], outputs: ['z'] }),
    comment: (text) => `# ${text}`,
  },
  'x.def': {
    text: FLOW.def,
    read: (file) => readPlacement(chip, file, [lef], new DesignFiles()),
    comment: (text) => `# ${text}`,
    recased: (text) => text.toLowerCase(),
  },
  'x.lef': {
    text: FLOW.lef,
    read: (file) => readPlacement(chip, def, [file], new DesignFiles()),
    comment: (text) => `# ${text}`,
    recased: (text) => text.toLowerCase(),
  },
  'x.spef': {
    text: FLOW.spef,
    read: (file) => readParasitics(chip, readTextFile(file), file),
    comment: (text) => `// ${text}`,
    recased: (text) => text.toLowerCase(),
  },
  'x.saif': {
    text: FLOW.saif,
    read: workload('saif'),
    comment: (text) => `// ${text}`,
    recased: (text) => text.toLowerCase(),
  },
  'x.vcd': {
    text: FLOW.vcd,
    read: workload('vcd'),
    comment: (text) => `$comment ${text} $end`,
    recased: (text) => text.replace(/\bb(?=\d)|x#/g, upper),
  },
};
