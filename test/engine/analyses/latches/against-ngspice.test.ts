// @module-tag slow
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { findLatch } from '../../../../electron/engine/analyses/latches/latch-files.ts';
import { Deck } from '../../../../electron/engine/simulate/spice/deck.ts';
import { withDesign } from '../../../support/design-context.ts';
import { written } from '../../../support/files.ts';
import { lacksShared, lacksTool, NANGATE } from '../../../support/needs.ts';
import { inDebianNgspice, pinsIn, withDiffusion } from '../../../support/ngspice.ts';
import { callsTo } from '../../../support/service.ts';

const library = 'nangate-storage';
const { vdd } = NANGATE;
const settings = { tauPs: 30 };
const STRIKE_PS = 1500;
const AROUND = [0.95, 1.05];

const lower = (names) => names.map((name) => name.toLowerCase());

const steps = (levels) =>
  `pwl(0 ${vdd * levels[0]} ${levels
    .slice(1)
    .map((level, i) => `${250 * (i + 1)}p ${vdd * levels[i]} ${250 * (i + 1) + 30}p ${vdd * level}`)
    .join(' ')})`;

/** Clocks a bit in, goes to the state, and strikes the nodes. Gives each watched node's level before and after. */
function struck(lines, { stored, clock, data }, nodes, chargeFc, watched = ['q']) {
  const clocks = [0, 1, 0, clock];
  const age = `max(time-${STRIKE_PS}p,0)/${settings.tauPs}p`;
  const bench = [
    ...lines,
    `vd d 0 ${steps([...clocks.map(() => stored), data])}`,
    `vck ck 0 ${steps(clocks)}`,
    `vckb ckb 0 ${steps(clocks.map((level) => 1 - level))}`,
    'cq q 0 1f',
  ];
  const levelAt = (result, node, timePs) =>
    Number(result(`v(${node})`)[result('time').findIndex((time) => time >= 1e-12 * timePs)] > vdd / 2);
  const rest = inDebianNgspice([...bench, `.tran 10p ${STRIKE_PS + 10}p uic`]);
  const strikes = nodes.map(
    (node, i) =>
      `b${i} ${levelAt(rest, node, STRIKE_PS) ? `${node} 0` : `0 ${node}`} i=${(2e-3 * chargeFc) / (settings.tauPs * Math.sqrt(Math.PI))}*sqrt(${age})*exp(-${age})`,
  );
  const result = inDebianNgspice([...bench, ...strikes, `.tran 2p ${STRIKE_PS + 700}p 0 2p uic`]);
  return watched.map((node) => levelAt(result, node, STRIKE_PS) !== levelAt(result, node, STRIKE_PS + 690));
}

describe.skipIf(lacksShared() || lacksTool('ngspice'))("beside Debian's ngspice, on Nangate 45", () => {
  const netlist = written(
    'one.v',
    'module one(input d, ck, output q);\nDFF_X1 r(.D(d), .CK(ck), .Q(q), .QN());\nendmodule',
  );
  beforeAll(() => callsTo()('importLibrary', { name: library, ...NANGATE }));

  test("the critical charges of the library's own DFF_X1 are within 5%", async () => {
    const [{ sites }] = (
      await callsTo()('study', { netlist, library, settings, studies: { flipFlops: { cycles: 1 } } })
    ).studies.flipFlops.cells;
    const cdl = withDiffusion(
      /^\.SUBCKT DFF_X1 .*?^\.ENDS/ms.exec(readFileSync(NANGATE.cells[0], 'utf8'))[0],
    );
    const lines = [
      ...NANGATE.models.map((file) => `.include ${file}`),
      cdl,
      `vdd vdd 0 ${vdd}`,
      `x1 ${pinsIn(cdl).get('DFF_X1').join(' ').replace('VSS', '0')} DFF_X1`,
    ];
    const weakest = [
      ...Map.groupBy(
        sites.filter(({ criticalFc }) => criticalFc !== null),
        ({ stored, clock, junction }) => `${stored}${clock}${junction}`,
      ).values(),
    ].map((group) => group.sort((a, b) => a.criticalFc - b.criticalFc)[0]);
    expect(weakest).toHaveLength(8);
    for (const site of weakest) {
      const node = (/^QN?$/.test(site.node) ? site.node : `x1.${site.node}`).toLowerCase();
      expect(
        AROUND.flatMap((factor) => struck(lines, site, [node], factor * site.criticalFc)),
        JSON.stringify(site),
      ).toEqual([false, true]);
    }
  });

  async function inLab(name) {
    const { chargeFc, latches } = await callsTo()('strikeLatches', { library, settings, latches: [name] });
    const lines = await withDesign({ netlist, library, settings: { setupPs: 10, holdPs: 0 } }, (context) => {
      const { cell } = findLatch(name, {}, context.library, () => []);
      const deck = new Deck(context.settings);
      deck.addCell(cell, [...cell.nodes.map((name) => name.replace(/\W/g, '_')), ...cell.inputs]);
      return deck.lines();
    });
    return { chargeFc, lines, ...latches[0] };
  }

  test.for(['PLAIN', 'TRIPLICATED', 'HRDNUT', 'FILTERED'])('%s flips where ngspice does', async (name) => {
    const { chargeFc, lines, strikes } = await inLab(name);
    for (const { state, verdict, nodes } of strikes)
      expect(struck(lines, state, lower(nodes), chargeFc), nodes.join()).toEqual([verdict === 'flips']);
  });

  test('DICE recovers from every single strike and fails some pairs, at charges within 5%', async () => {
    const { chargeFc, lines, strikes, nodes } = await inLab('DICE');
    expect(strikes.filter((each) => each.nodes.length === 1).map(({ verdict }) => verdict)).toEqual(
      nodes.map(() => 'recovers'),
    );
    expect(strikes.some(({ verdict }) => verdict === 'flips')).toBe(true);
    for (const strike of strikes) {
      const { state, verdict, criticalFc } = strike;
      const [output, ...others] = struck(lines, state, lower(strike.nodes), chargeFc, lower(nodes));
      expect(output ? 'flips' : others.includes(true) ? 'survives' : 'recovers', strike.nodes.join()).toBe(
        verdict,
      );
      if (output)
        expect(
          AROUND.flatMap((factor) => struck(lines, state, lower(strike.nodes), factor * criticalFc)),
          strike.nodes.join(),
        ).toEqual([false, true]);
    }
  });
});
