// @module-tag slow
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { written } from '../../support/files.ts';
import { NESTED } from '../../support/hardening.ts';
import { lacksShared, lacksTool, NANGATE, NANGATE_LIBERTY, SHARED } from '../../support/needs.ts';
import { areEquivalent, delayInOpenSta, inOpenSta, mappedByAbc } from '../../support/peers.ts';
import { callsTo } from '../../support/service.ts';

const call = callsTo();
const library = 'nangate-hardening';
/** Few cells, since every size of each must be characterized. */
const GENLIB = `GATE zero 0 z=CONST0;\nGATE one 0 z=CONST1;\n${[
  'INV_X1 2 ZN=!A',
  'BUF_X1 3 Z=A',
  'NAND2_X1 3 ZN=!(A1*A2)',
  'NOR2_X1 3 ZN=!(A1+A2)',
  'AOI21_X1 4 ZN=!(A+B1*B2)',
]
  .map((gate) => `GATE ${gate}; PIN * UNKNOWN 1 999 1 0 1 0\n`)
  .join('')}`;

const exported = async (design, changes, format) =>
  written(
    `changed.${format === 'verilog' ? 'v' : format}`,
    (await call('exportChanges', { ...design, changes, format })).text,
  );

describe.skipIf(lacksShared() || ['sta', 'yosys', 'berkeley-abc'].some(lacksTool))('on Nangate 45', () => {
  beforeAll(() => call('importLibrary', { name: library, ...NANGATE, liberty: NANGATE_LIBERTY }));

  test.for(['c432', 'c880', 'c1908'])(
    '%s stays equal, and within 3 percent of its delay in OpenSTA',
    async (name) => {
      const circuit = join(SHARED, `data/circuits/iscas85/${name}.bench`);
      const design = { netlist: mappedByAbc(circuit, written('few.genlib', GENLIB)), library };
      const { before, after, changes, areaUnit } = await call('harden', { ...design, precision: 0.1 });
      expect(after.interval[1]).toBeLessThan(before.interval[0]);
      expect(areaUnit).toBe('µm²');
      expect(after.area).toBeLessThanOrEqual(1.05 * before.area);
      expect(after.delayPs).toBeLessThanOrEqual(before.delayPs);
      const file = await exported(design, changes, 'verilog');
      expect(areEquivalent([design.netlist, file])).toBe(true);
      expect(delayInOpenSta(file)).toBeLessThan(1.03 * delayInOpenSta(design.netlist));
      const script = `source ${await exported(design, changes, 'tcl')}`;
      expect(delayInOpenSta(design.netlist, script)).toBeCloseTo(delayInOpenSta(file), 1);
    },
  );

  test('the Tcl script makes the same netlist with filters and voters, in a hierarchy', async () => {
    const text = NESTED.replace('g2 (t, early, u)', 'g2 (.A(t), .B(early), .Y(u))')
      .replace(/(NAND2|NOR2)(.*?)\.A\((.*?)\.B\(/g, '$1$2.A1($3.A2(')
      .replaceAll('.Y(', '.ZN(')
      .replace('.Q(s)', '.QN(s)');
    const design = { netlist: written('nested.v', text), library };
    const filter = { kind: 'filter', widthPs: 50, delayPs: 30 };
    const changes = [
      { kind: 'gate', name: 'left/second[0]', from: 'NOR2_X1', to: 'NOR2_X2', pins: { A1: 'A2', A2: 'A1' } },
      ...['r0/D', 'early', 'out[0]'].map((name) => ({ ...filter, name })),
      ...['r0', 'r1'].map((name) => ({
        kind: 'register',
        name,
        from: 'DFF_X1',
        to: 'DFF_X2',
        isTripled: true,
      })),
      { kind: 'gate', name: 'r0_tmr_vote0', from: 'INV_X1', to: 'INV_X4' },
    ];
    const thresholds = ['input', 'output', 'slew_lower', 'slew_upper'].flatMap((kind, i) =>
      ['rise', 'fall'].map((edge) => `${kind}_threshold_pct_${edge} : ${[50, 50, 30, 70][i]} ;`),
    );
    const filters = written(
      'filters.lib',
      `library (filters) { ${thresholds.join(' ')} cell (setscope_filter_w50_d30) { pin (A) { direction : input ; }
        pin (Y) { direction : output ; function : "A" ; } } }`,
    );
    // For each input pin and output port: its cell, and the pin that drives it.
    const listing = `foreach pin [get_pins -hierarchical *] {
      if {[$pin is_hierarchical] || [get_property $pin direction] ne "input"} continue
      set drivers {}
      set all [$pin connected_pin_iterator]
      while {[$all has_next]} { set other [$all next]; if {$other ne $pin && ![$other is_hierarchical]} { lappend drivers [get_full_name $other] } }
      puts "PIN [get_full_name $pin] [get_property [$pin instance] ref_name] $drivers"
    }`;
    const wiringOf = (file, script) =>
      (inOpenSta(file, `${script}\n${listing}`, [filters]).match(/^PIN .*/gm) ?? [])
        .map((line) =>
          line
            .replace(/[{}\\]/g, '')
            .replace(/[^\w ]/g, '_')
            .split(' '),
        )
        .map(([, pin, cell, ...others]) => [pin, cell, ...others.sort()].join(' '))
        .sort();
    const verilog = (await call('exportChanges', { ...design, changes, format: 'verilog' })).text;
    const expected = wiringOf(written('plain.v', verilog.replace(/`celldefine[^]*?`endcelldefine/, '')), '');
    expect(expected.length).toBeGreaterThan(45);
    expect(wiringOf(design.netlist, `source ${await exported(design, changes, 'tcl')}`)).toEqual(expected);
    expect(areEquivalent([design.netlist, written('hardened.v', verilog)])).toBe(true);
  });
});
