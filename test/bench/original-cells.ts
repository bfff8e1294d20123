/** Sampled strikes beside Debian's ngspice, on decks that are made from a library's own files and none of our decks. */
import { execFileSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range, sum } from '../../electron/engine/base/arrays.ts';
import { Random } from '../../electron/engine/base/random.ts';
import { captureProbability } from '../../electron/engine/model/capture.ts';
import { cellOf, gateCount, inputsOf } from '../../electron/engine/model/circuit/circuit.ts';
import { meanChargeFc } from '../../electron/engine/model/strike.ts';
import { StrikeSimulator } from '../../electron/engine/simulate/transient/strike-simulator.ts';
import { evaluate, stateOf } from '../support/circuits.ts';
import { withContext } from '../support/design-context.ts';
import { newFolder, written } from '../support/files.ts';
import { ROOT, SHARED, SKY130 } from '../support/needs.ts';
import { crossingsPs, pinsIn, vectorsIn } from '../support/ngspice.ts';

const STRIKES = 200;
const CIRCUIT = join(SHARED, 'data/circuits/mcnc/cm85a.blif');

/** Each transistor gets the diffusion of docs/how-it-works/model.md. `subcircuitOf` gives a cell's name in the file, and its parameters. */
export const ORIGINALS = {
  sky130() {
    const netlist = join(newFolder(), 'cm85a.v');
    execFileSync('berkeley-abc', [
      '-c',
      `read_lib ${SKY130.liberty}; read ${CIRCUIT}; strash; map; write_verilog ${netlist}`,
    ]);
    const textOf = (cell) =>
      readFileSync(globSync(join(SHARED, `data/sky130/cells/${cell}.spice`))[0], 'utf8').replace(
        /^X.* w=(\S+)u l=(\S+)u/gm,
        (line, ...sizes) => {
          const [w, l] = sizes.slice(0, 2).map((size) => size * 1e-6);
          return `${line} ad=${2 * w * l} as=${2 * w * l} pd=${2 * w + 4 * l} ps=${2 * w + 4 * l}`;
        },
      );
    return {
      netlist,
      init: 'set ngbehavior=hsa',
      stopPs: 2500,
      subcircuitOf: (cell) => [cell, ''],
      text: (cells) => [`.include ${SKY130.models[0]}`, ...cells.map(textOf)].join('\n'),
    };
  },
  ptm45() {
    const cells = readFileSync(join(ROOT, 'resources/cells/static-cmos.sp'), 'utf8').replace(
      /([np])ch w=\{(\d+)\*len\} l=\{len\}/g,
      (_, type, w) =>
        `${type}mos w={${w}*len} l={len} ad={${2 * w}*len*len} as={${2 * w}*len*len} pd={${2 * w + 4}*len} ps={${2 * w + 4}*len}`,
    );
    const subcircuitOf = (cell) => [cell.replace(/_X\d$/, ''), `drive=${cell.at(-1)}`];
    return {
      netlist: CIRCUIT,
      init: '',
      stopPs: 600,
      subcircuitOf,
      text: () => `.include ${join(SHARED, 'data/models/45nm_HP.pm')}\n.param len=45n\n${cells}`,
    };
  },
};

/** Flips that reach an endpoint, drawn about as often as they happen, with charges from just under the critical one. */
function sampledStrikes(simulator, { circuit }, settings) {
  const random = new Random(1, 0);
  const candidates = range(10 * STRIKES).flatMap(() => {
    const vector = range(circuit.bitCount)
      .map(() => random.word() & 1)
      .join('');
    const gate = Math.floor(random.uniform() * gateCount(circuit));
    const values = evaluate(circuit, vector);
    const flipped = evaluate(circuit, vector, gate);
    if (circuit.endpointNet.every((net) => values[net] === flipped[net])) return [];
    simulator.block.simulateVectors([vector]);
    return cellOf(circuit, gate).sites[stateOf(circuit, gate, values)].map(({ node, junction, areaUm2 }) => {
      const fromFc = 0.9 * simulator.criticalChargeFc(0, { gate, node, junction });
      const meanFc = meanChargeFc(settings, junction);
      return { vector, gate, node, junction, fromFc, meanFc, rate: areaUm2 * Math.exp(-fromFc / meanFc) };
    });
  });
  const rates = candidates.map(({ rate }) => rate);
  return range(STRIKES).map(() => {
    const { vector, fromFc, meanFc, gate, node, junction } = candidates[random.pick(rates, sum(rates))];
    const excess = 2 * random.exponential();
    return {
      vector,
      weight: Math.exp(-excess / 2),
      strikes: [{ gate, node, junction, chargeFc: fromFc + excess * meanFc }],
    };
  });
}

/** One deck runs all the events, since sky130's models take ngspice long to load. */
function inNgspice({ circuit }, settings, events, { text, subcircuitOf, stopPs, init }) {
  const cells = text(circuit.cells.map(({ name }) => name));
  const lines = [
    'strikes',
    cells,
    `vdd vdd 0 ${settings.vdd}`,
    'vn0 n0 0 0',
    `vn1 n1 0 ${settings.vdd}`,
    'vsite site 0 0',
    'vcharge charge 0 0',
  ];
  for (const bit of range(circuit.bitCount)) lines.push(`vin${bit} n${bit + 2} 0 0`);
  for (const gate of range(gateCount(circuit))) {
    const cell = cellOf(circuit, gate);
    const net = circuit.sourceCount + gate;
    const [name, parameters] = subcircuitOf(cell.name);
    const nodeOn = (pin) =>
      cell.inputs.includes(pin)
        ? `n${inputsOf(circuit, gate)[cell.inputs.indexOf(pin)]}`
        : pin === cell.outputs[0]
          ? `n${net}`
          : /VDD|VP/.test(pin)
            ? 'vdd'
            : '0';
    const loadFf =
      settings.wireCapFf * circuit.pinNet.filter((each) => each === net).length +
      (circuit.endpointNet.includes(net) ? settings.outputLoadFf : 0);
    lines.push(
      `x${gate} ${pinsIn(cells).get(name).map(nodeOn).join(' ')} ${name} ${parameters}`,
      `c${gate} n${net} 0 ${loadFf}f`,
    );
  }
  const nodeOf = ({ gate, node }) =>
    node === 0 ? `n${circuit.sourceCount + gate}` : `x${gate}.${cellOf(circuit, gate).nodes[node]}`;
  const sites = [...new Set(events.map(({ strikes }) => nodeOf(strikes[0])))];
  const shape = `${2e-3 / (settings.tauPs * Math.sqrt(Math.PI))}*sqrt(time/${settings.tauPs}p)*exp(-time/${settings.tauPs}p)`;
  for (const [i, node] of sites.entries())
    lines.push(`b${i} ${node} 0 i=(abs(v(site)-${i})<0.5?1:0)*v(charge)*${shape}`);
  const outputs = Array.from(circuit.endpointNet, (net) => `n${net}`);
  lines.push('.control', 'set num_threads=1', `save ${outputs.join(' ')}`);
  for (const [
    i,
    {
      vector,
      strikes: [strike],
    },
  ] of events.entries())
    lines.push(
      ...Array.from(vector, (value, bit) => `alter vin${bit} ${value * settings.vdd}`),
      `alter vsite ${sites.indexOf(nodeOf(strike))}`,
      `alter vcharge = ${(strike.junction === 'n' ? 1 : -1) * strike.chargeFc}`,
      `tran 0.2p ${stopPs}p 0 1p`,
      `write ${i}.raw`,
      'destroy all',
    );
  const folder = newFolder();
  written('.spiceinit', `${init}\n`, folder);
  execFileSync(
    'ngspice',
    ['-b', written('deck.sp', [...lines, 'quit', '.endc', '.end\n'].join('\n'), folder)],
    { cwd: folder, stdio: 'ignore', env: { ...process.env, OMP_THREAD_LIMIT: '1' } },
  );
  return events.map((_, i) =>
    outputs.flatMap((node) => {
      const edgesPs = crossingsPs(vectorsIn(join(folder, `${i}.raw`)), node, settings.vdd / 2);
      if (edgesPs.length % 2 === 1) throw new Error(`event ${i} has not ended by ${stopPs} ps`);
      return range(edgesPs.length / 2).map((pulse) => edgesPs.slice(2 * pulse, 2 * pulse + 2));
    }),
  );
}

export async function benchOriginalCells(library) {
  const original = ORIGINALS[library]();
  await withContext({ netlist: original.netlist, library }, ({ design, model, settings }) => {
    const simulator = new StrikeSimulator(model);
    const events = sampledStrikes(simulator, design, settings);
    const ours = simulator
      .runEvents(events)
      .map((wrong) => captureProbability([...wrong.values()].flat(), settings));
    const theirs = inNgspice(design, settings, events, original).map((wrongPs) =>
      captureProbability(wrongPs, settings),
    );
    const weighted = (captures) => sum(captures.map((capture, i) => capture * events[i].weight));
    const errorsPs = ours
      .flatMap((own, i) => (own || theirs[i] ? [Math.abs(own - theirs[i]) * settings.clockPs] : []))
      .sort((a, b) => a - b);
    const [median, high] = [0.5, 0.95].map((share) =>
      errorsPs[Math.floor(share * errorsPs.length)].toFixed(2),
    );
    console.log(
      `${STRIKES} strikes on cm85a, ${library}, ${design.circuit.cells.length} kinds of cell, ${errorsPs.length} captured: ` +
        `bias ${(100 * (weighted(ours) / weighted(theirs) - 1)).toFixed(2)}% (target 1.5%); windows off by ${median} ps median, ${high} ps p95`,
    );
  });
}
