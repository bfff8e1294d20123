// @module-tag slow
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { sum } from '../../../electron/engine/base/arrays.ts';
import { truthTable } from '../../support/circuits.ts';
import { withDesign } from '../../support/design-context.ts';
import { written } from '../../support/files.ts';
import { lacksShared, lacksTool, NANGATE } from '../../support/needs.ts';
import { crossingsPs, inDebianNgspice, instancesIn, pinsIn, withDiffusion } from '../../support/ngspice.ts';
import { callsTo } from '../../support/service.ts';

const VERILOG = `module m (input a, b, c, output s, co, y);
  FA_X1 add (.A(a), .B(b), .CI(c), .S(s), .CO(co));
  INV_X1 i (.A(c), .ZN(cn));
  TBUF_X1 t0 (.A(s), .EN(c), .Z(y));
  TBUF_X1 t1 (.A(co), .EN(cn), .Z(y));
endmodule`;

describe.skipIf(lacksShared())("Nangate's adder and tri-state cells", () => {
  const call = callsTo();
  const settings = { wireCapFf: 0, outputLoadFf: 2, tauPs: 30 };
  const request = { netlist: written('m.v', VERILOG), library: 'nangate45', settings };
  beforeAll(() => call('importLibrary', { name: 'nangate45', ...NANGATE }));

  test('compute what they should, and tie cells are constants', async () => {
    await withDesign(request, ({ design }) =>
      expect(truthTable(design)).toEqual(['000', '100', '101', '011', '101', '011', '010', '111']),
    );
    const netlist = written(
      't.v',
      'module m (output h, l); LOGIC1_X1 p (.Z(h)); LOGIC0_X1 q (.Z(l)); endmodule',
    );
    await withDesign({ ...request, netlist }, ({ design }) => expect(truthTable(design)).toEqual(['10']));
  });

  test('a bus with too many drivers is left out, and says so', async () => {
    const drivers = [0, 1, 2, 3].map((i) => `TBUF_X1 t${i} (.A(d[${i}]), .EN(e[${i}]), .Z(y));`);
    const { leftOut, warnings } = await call('info', {
      ...request,
      netlist: written('b.v', `module m (input [3:0] d, e, output y); ${drivers.join('')} endmodule`),
    });
    expect([leftOut.instances, warnings[0]]).toEqual([
      4,
      expect.stringContaining("the 4 drivers of the bus 'y'"),
    ]);
  });

  test.skipIf(lacksTool('ngspice'))('a strike on them is as in ngspice on the original cells', async () => {
    const cdl = withDiffusion(readFileSync(NANGATE.cells[0], 'latin1'));
    const rails = { VDD: 'vdd', VSS: '0' };
    const lines = instancesIn(VERILOG).map(
      ({ name, cell, nets }) =>
        `x${name} ${pinsIn(cdl)
          .get(cell)
          .map((pin) => rails[pin] ?? nets[pin])
          .join(' ')} ${cell}`,
    );
    const strikes = [
      ['110', 'add', 'CO', 'co', 'n'],
      ['100', 'add', 'net_001', 'xadd.net_001', 'n'],
      ['100', 'add', 'S', 's', 'n'],
      ['011', 't1', 'Z', 'y', 'n'],
      ['000', 'i', 'ZN', 'cn', 'n'],
    ];
    let edgeCount = 0;
    for (const [vector, instance, node, inDeck, junction] of strikes) {
      const { events } = await call('strike', {
        ...request,
        events: [{ vector, strikes: [{ instance, node, junction, chargeFc: 50 }] }],
      });
      const result = inDebianNgspice([
        ...NANGATE.models.map((file) => `.include ${file}`),
        cdl,
        ...lines,
        'vdd vdd 0 1.1',
        ...['a', 'b', 'c'].map((input, i) => `v${input} ${input} 0 ${1.1 * vector[i]}`),
        ...['s', 'co', 'y'].map((output) => `c${output}x ${output} 0 2f`),
        `bhit ${inDeck} 0 i=${(2e-3 * 50) / (30 * Math.sqrt(Math.PI))}*sqrt(time/30p)*exp(-time/30p)`,
        '.tran 0.2p 400p 0 1p',
      ]);
      for (const output of ['s', 'co', 'y']) {
        const edgesPs = crossingsPs(result, output, 0.55);
        expect((events[0].wrongPs[output] ?? []).flat(), `${node} to ${output}`).toEqual(
          edgesPs.map((ps) => expect.toSatisfy((ours) => Math.abs(ours - ps) < 2)),
        );
        edgeCount += edgesPs.length;
      }
    }
    expect(edgeCount).toBeGreaterThan(10);
  });

  test('their FITs add up, under the names of their cells', async () => {
    const { fit, gates } = await call('analyze', { ...request, precision: 0.05 });
    expect(gates.map(({ cell }) => cell).sort()).toEqual(['FA_X1', 'INV_X1', 'TBUF_X1', 'TBUF_X1']);
    expect(sum(gates.map((gate) => gate.fit)) / fit).toBeCloseTo(1, 9);
  });
});
