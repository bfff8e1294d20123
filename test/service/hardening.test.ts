import { execFileSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { written } from '../support/files.ts';
import { flowRequest } from '../support/flow.ts';
import { ALL_MOVES, NESTED, RECONVERGENT } from '../support/hardening.ts';
import { lacksTool } from '../support/needs.ts';
import { areEquivalent, builtInModels } from '../support/peers.ts';
import { callsTo, elsewhere, HOSTILE_BLIF, HOSTILE_NAMES } from '../support/service.ts';

const call = callsTo();
const settings = { setupPs: 14, holdPs: -5 };
const nested = () => ({ netlist: written('nested.v', NESTED), settings, precision: 0.05 });
const exported = async (design, changes, format) =>
  (await call('exportChanges', { ...design, changes, format })).text;
const planned = async (request) => {
  const plan = await call('planHardening', request);
  return { ...plan, start: plan.curve[0], best: plan.curve.at(-1) };
};

describe('with every move', () => {
  let design;
  let result;
  let text;
  beforeAll(async () => {
    design = nested();
    result = await call('harden', { ...design, moves: ALL_MOVES, area: 3, delay: 1.5 });
    text = await exported(design, result.changes, 'verilog');
  });

  test('the figures after are those of a fresh run on the written file, with another seed', async () => {
    const { before, after } = result;
    expect(new Set(result.changes.map(({ kind }) => kind))).toEqual(new Set(['gate', 'filter', 'register']));
    expect(after.seed).not.toBe(before.seed);
    const file = { ...design, netlist: written('hardened.v', text) };
    expect(await call('analyze', { ...file, seed: after.seed })).toMatchObject({
      fit: after.fit,
      totalFit: after.totalFit,
    });
    expect((await call('analyze', design)).fit).toBe(before.fit);
    expect((await call('timing', file)).delayPs).toBe(after.delayPs);
    expect(after.totalFit).toBeLessThan(before.totalFit / 4);
    expect(after.area).toBeLessThanOrEqual(4 * before.area);
    expect(after.delayPs).toBeLessThanOrEqual(2.5 * before.delayPs);
  });

  test('names and hierarchy stay, and a filter is defined', async () => {
    const namesIn = async (netlist) =>
      (await call('analyze', { netlist, settings, method: 'descriptor' })).gates.map(({ name }) => name);
    expect(await namesIn(written('hardened.v', text))).toEqual(
      expect.arrayContaining(await namesIn(design.netlist)),
    );
    expect(text).toMatch(/^ {2}pair\w* left \(/m);
    expect(text).toMatch(/module setscope_filter_w\d+_d\d+ \(A, Y\);[^]*?assign Y = A;/);
  });

  test.skipIf(lacksTool('yosys') || lacksTool('berkeley-abc'))(
    'ABC proves it equal, and would see a slip',
    () => {
      const isEqual = (other) =>
        areEquivalent([design.netlist, written('other.v', other)], builtInModels('ptm45'));
      expect(isEqual(text)).toBe(true);
      expect(isEqual(text.replace(/NAND2(_X\d g0 )/, 'NOR2$1'))).toBe(false);
    },
  );

  test('hardening it again adds no second filter or voter', async () => {
    const { best } = await planned({
      ...design,
      netlist: written('hardened.v', text),
      moves: ALL_MOVES,
      area: 2,
      delay: 1,
    });
    const done = result.changes
      .filter(({ kind, isTripled }) => kind === 'filter' || isTripled)
      .map(({ name }) => name);
    expect(best.changes.filter(({ name }) => done.includes(name))).toEqual([]);
  });
});

test.for([
  ['a cell', 'nested.v', NESTED, 'r0'],
  ['a generic one', 'loop.bench', 'INPUT(a)\nOUTPUT(y)\nr = DFF(p)\np = NAND(a, r)\ny = NOT(r)', 'r'],
])(
  "triplicating %s masks its upsets under any workload, and its voter's strikes count",
  async ([, file, text, name]) => {
    const design = { netlist: written(file, text), settings, method: 'descriptor', states: 'uniform' };
    const changes = [{ kind: 'register', name, from: 'DFF_X1', to: 'DFF_X1', isTripled: true }];
    const before = await call('analyze', design);
    const after = await call('analyze', {
      ...design,
      netlist: written('voted.v', await exported(design, changes, 'verilog')),
    });
    const logicOf = ({ flipFlops }) =>
      flipFlops.filter((each) => each.name.startsWith(name)).map(({ logic }) => logic);
    expect([logicOf(before), logicOf(after)]).toEqual([[1], [0, 0, 0]]);
    expect(after.gates.find((gate) => gate.name === `${name}_tmr_vote0`).fit).toBeGreaterThan(0);
  },
);

test('a triplicated register keeps its place on the die and its signal in a dump', async () => {
  const design = { ...flowRequest(['def', 'lef', 'saif']), settings, method: 'descriptor' };
  const changes = [{ kind: 'register', name: 'r', from: 'DFF_X1', to: 'DFF_X1', isTripled: true }];
  const before = await call('analyze', design);
  const after = await call('analyze', { ...design, changes });
  expect(after.warnings).toEqual(before.warnings);
  const rawOf = ({ flipFlops }) => flipFlops.find(({ name }) => name === 'r').rawFit;
  expect(rawOf(after) / rawOf(before)).toBeCloseTo(1, 1);
});

describe('a filter', () => {
  const design = () => ({ netlist: written('one.bench', 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)'), settings });
  const changes = [{ kind: 'filter', name: 'y', widthPs: 60, delayPs: 40 }];

  test('stops a narrow pulse, and passes a wide one later', async () => {
    const events = [30, 200].map((chargeFc) => ({
      vector: '0',
      strikes: [{ instance: 'y', node: 'Y', junction: 'n', chargeFc }],
    }));
    const [plain, filtered] = await Promise.all(
      [[], changes].map(async (own) =>
        (await call('strike', { ...design(), changes: own, events })).events.map(
          ({ wrongPs }) => wrongPs.y?.[0],
        ),
      ),
    );
    expect(plain.map(([a, b]) => b - a > 60)).toEqual([false, true]);
    expect(filtered).toEqual([undefined, plain[1].map((ps) => ps + 40)]);
    const delayOf = async (own) => (await call('timing', { ...design(), changes: own })).delayPs;
    expect((await delayOf(changes)) - (await delayOf([]))).toBeCloseTo(40);
  });

  test.for(['descriptor', 'transient', 'bdd', 'mepp'])(
    'counts in the method %s as in auto',
    async (method) => {
      const shareBy = async (own) =>
        (await call('analyze', { ...design(), method: own, changes })).fit /
        (await call('analyze', { ...design(), method: own })).fit;
      const expected = await shareBy('auto');
      expect(expected).toBeLessThan(0.7);
      expect(Math.abs((await shareBy(method)) - expected)).toBeLessThan(0.12);
    },
  );
});

describe('budgets', () => {
  test('every point of the curve is within them, and better than the one before', async () => {
    const { curve, start, best, stoppedBy } = await planned({ ...nested(), area: 0.3 });
    expect(curve.length).toBeGreaterThan(3);
    for (const [i, { fit, area, delayPs }] of curve.slice(1).entries()) {
      expect(fit).toBeLessThan(curve[i].fit);
      expect(area).toBeLessThanOrEqual(1.3 * start.area);
      expect(delayPs).toBeLessThanOrEqual(start.delayPs);
    }
    expect(stoppedBy).toBe('area');
    expect((await planned({ ...nested(), area: 0.3, threads: 1 })).best).toEqual(best);
  });

  test('sizing makes slack for filters that there was none for', async () => {
    const request = { ...nested(), area: 0.5, filters: [{ widthPs: 120, delayPs: 8 }] };
    const filtered = async (moves) =>
      (await planned({ ...request, moves })).best.changes
        .filter(({ kind }) => kind === 'filter')
        .map(({ name }) => name);
    expect(await filtered(['filters'])).not.toContain('out[0]');
    expect(await filtered(['filters', 'size'])).toContain('out[0]');
  });

  test('the order of pins follows the workload, and a run confirms it', async () => {
    const design = {
      netlist: written('nand.bench', 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = NAND(a, b)'),
      settings,
    };
    const results = [];
    for (const probabilities of [
      { a: 0.95, b: 0.1 },
      { a: 0.1, b: 0.95 },
    ])
      results.push(await call('harden', { ...design, probabilities, moves: ['pins'], delay: 1 }));
    const [swapped, ...others] = results.filter(({ changes }) => changes.length > 0);
    expect(others).toEqual([]);
    expect(swapped.changes).toMatchObject([{ from: 'NAND2_X1', to: 'NAND2_X1', pins: { A: 'B', B: 'A' } }]);
    expect(swapped.after.interval[1]).toBeLessThan(swapped.before.interval[0]);
  });

  test('what is to be kept stays, by instance, module, cell or output', async () => {
    const request = { ...nested(), area: 3, delay: 1, moves: ALL_MOVES };
    const keep = ['left', 'INV_*', 'g6', 'early', 'r1'];
    const names = (await planned({ ...request, keep })).best.changes.map(({ name }) => name);
    expect(names.filter((name) => /^(left\/|g[367]$|early$|r1)/.test(name))).toEqual([]);
    expect(names).toEqual(expect.arrayContaining(['g5', 'r0']));
    await expect(planned({ ...request, keep: ['g99'] })).rejects.toThrow(
      "has no instance, cell, module or output 'g99'",
    );
  });

  test('the gates of a clock are left alone', async () => {
    const text = NESTED.replace('.CK(clk), .Q(s)', '.CK(slow), .Q(s)').replace(
      '  DFF_X1 r0',
      '  wire slow;\n  INV_X8 tree (.A(clk), .Y(slow));\n$&',
    );
    const { best } = await planned({ netlist: written('tree.v', text), settings, area: -0.9 });
    expect(best.changes.map(({ name }) => name)).toEqual(expect.not.arrayContaining(['tree']));
    expect(best.changes).toContainEqual({ kind: 'gate', name: 'g7', from: 'INV_X4', to: 'INV_X1' });
  });

  test('a target is met by the measured FIT, with no more area than it takes', async () => {
    const design = nested();
    const targetFit = 0.6 * (await call('analyze', design)).fit;
    const { before, after, stoppedBy, unmet } = await call('harden', { ...design, targetFit });
    expect({ stoppedBy, unmet }).toEqual({ stoppedBy: 'target', unmet: [] });
    expect(after.fit).toBeLessThanOrEqual(targetFit);
    expect(after.area).toBeLessThan(1.3 * before.area);
  });

  test.for([
    [{ targetFit: 1e-12, area: 0.1 }, ['target'], 'area'],
    [{ targetFit: 1e-12, moves: ['pins'], delay: 5 }, ['target'], 'moves'],
    [{ targetFit: 1e-12, moves: ['filters'] }, ['target'], 'delay'],
    [{ area: -0.8 }, ['area'], 'area'],
    [{ delay: -0.9, area: 0.3 }, ['delay'], 'area'],
    [{ delay: -0.1, area: 0.3 }, [], 'area'],
  ])('%j leaves %j unmet, and is stopped by %s', async ([budgets, unmet, stoppedBy]) => {
    const { start, best, ...outcome } = await planned({ ...nested(), ...budgets });
    expect(outcome).toMatchObject({ unmet, stoppedBy });
    const key = budgets.area < 0 ? 'area' : budgets.delay < 0 ? 'delayPs' : 'fit';
    expect(best[key]).toBeLessThan(start[key] * (budgets.delay === -0.1 ? 0.9 : 1));
  });

  test('a design with nothing to change comes back as it is', async () => {
    const wire = { netlist: written('wire.v', 'module top(input a, output y);\nassign y = a;\nendmodule') };
    expect(await call('harden', { ...wire, moves: ALL_MOVES })).toMatchObject({
      changes: [],
      stoppedBy: 'moves',
      after: { fit: 0 },
    });
  });
});

test("a gate may have a register's name, as ABC's netlists do", async () => {
  const text = `module top(input ck, a, output y);
    reg g1; wire n;
    NAND2_X1 g1 (.A(a), .B(g1), .Y(n));
    always @(posedge ck) g1 <= n;
    assign y = g1;
  endmodule`;
  const changes = [
    { kind: 'gate', name: 'g1', from: 'NAND2_X1', to: 'NAND2_X2' },
    { kind: 'filter', name: 'g1/D', widthPs: 50, delayPs: 30 },
  ];
  const { path } = await call('timing', { netlist: written('clash.v', text), settings, changes });
  expect(path.slice(1).map(({ name, cell }) => `${name} ${cell}`)).toEqual([
    'g1 NAND2_X2',
    'g1/D setscope_filter_w50_d30',
  ]);
});

test('a change that would alter the function is refused', async () => {
  const change = { kind: 'gate', name: 'g0', from: 'NAND2_X1', to: 'NAND2_X2' };
  const tried = (own) => call('timing', { ...nested(), changes: [{ ...change, ...own }] });
  await expect(tried({ to: 'NOR2_X1' })).rejects.toThrow('does not compute');
  await expect(tried({ pins: { A: 'B' } })).rejects.toThrow('does not compute');
  await expect(tried({ name: 'g1' })).rejects.toThrow("there is no 'NAND2_X1' named 'g1'");
});

test.skipIf(lacksTool('tclsh'))('names stay text in the CSV and the Tcl', async () => {
  const names = [...HOSTILE_NAMES, '[exit]', '$x{'];
  const design = {
    netlist: written('hostile.blif', `${HOSTILE_BLIF}\n.names in [exit]\n0 1\n.names in $x{\n0 1`),
  };
  const changes = names.map((name) => ({ kind: 'gate', name, from: 'INV_X1', to: 'INV_X2' }));
  expect(
    parse(await exported(design, changes, 'csv'))
      .slice(1)
      .map(([name]) => name),
  ).toEqual(names.map((name) => name.replace(/^=/, "'=")));
  const stubs =
    'proc get_cells args {}\nrename proc define\ndefine proc {name args body} { define setscope::$name $args {puts $name} }\n';
  const script = written('changes.tcl', stubs + (await exported(design, changes, 'tcl')));
  expect(execFileSync('tclsh', [script], { encoding: 'utf8' }).trim().split('\n')).toEqual(
    names.map((name) => `${name}_inst`),
  );
});

test('a kept run has its changes, which travel with the project', async () => {
  const { id: project } = await call('openFile', { file: written('kept.bench', RECONVERGENT) });
  await call('updateProject', { project, choices: { method: 'descriptor' } });
  const first = await call('runProject', { project });
  const { changes, after } = await call('whatIf', { ...first.request, resize: { y: 'NAND2_X4' } });
  expect((await call('whatIf', first.request)).after.fit).toBeCloseTo(first.result.fit, 9);
  const kept = await call('keepChanges', { run: first.id, changes });
  expect(kept.result).toMatchObject({ method: 'auto', seed: 2 });
  expect(kept.result.fit / after.fit).toBeCloseTo(1, 0);
  const { differences, gates } = await call('compareRuns', { before: first.id, after: kept.id });
  expect(differences).toContainEqual({ what: 'Hardening', before: '0 changes', after: '1 change' });
  expect(gates[0]).toMatchObject({ name: 'y', cell: 'NAND2_X1 → NAND2_X4' });

  const there = elsewhere();
  const { text } = await call('exportProject', { project });
  const { runs } = await there('openFile', { file: written('kept.setscope', text) });
  const { request } = await there('openRun', { run: runs[0].id });
  expect((await there('exportVerilog', request)).text).toContain('NAND2_X4');
});
