/** Writes tests as a Verilog-2001 testbench that checks itself. */
import type { Atpg } from '../../../../api/atpg.ts';
import { counted } from '../../../base/index.ts';
import { identifier, NameSpace } from '../../../formats/verilog/names.ts';
import { bitsByPort } from './port-bits.ts';

export function testbenchOf({
  name,
  inputs,
  outputs,
  tests,
  faults,
}: Pick<Atpg, 'name' | 'inputs' | 'outputs' | 'tests' | 'faults'>): string {
  const names = new NameSpace();
  const ports = [...inputs, ...outputs];
  for (const port of ports) names.take(port.name);
  const [settle, test, errors, dut, apply] = ['SETTLE', 'test', 'errors', 'dut', 'frame'].map((own) =>
    identifier(names.take(own)),
  );
  const wires = ports.map((port) => identifier(port.name));
  const given = ports.map((port, i) =>
    identifier(names.take(`${i < inputs.length ? 'set' : 'expect'}_${port.name}`)),
  );
  const declared = (word: string, place: number, own: string[]): string =>
    `${word} ${ports[place].width > 1 ? `[${ports[place].width - 1}:0] ` : ''}${own[place]};`;
  const having = (...roles: string[]): number[] =>
    [...inputs.keys()].filter((place) => roles.includes(inputs[place].role));

  const steps = [
    ...having('data').map((i) => `${wires[i]} = ${given[i]};`),
    ...having('control').map((i) => `#${settle} ${wires[i]} = ${given[i]};`),
    ...having('rising', 'falling').flatMap((i) =>
      (inputs[i].role === 'rising' ? ["1'b0", given[i]] : ["1'b1", `!${given[i]}`]).map(
        (level) => `#${settle} ${wires[i]} = ${level};`,
      ),
    ),
    `#${settle};`,
    ...outputs.flatMap((port, place) => {
      const wire = wires[inputs.length + place];
      const wanted = given[inputs.length + place];
      const label = port.name
        .replace(/[^ -~]/g, '?')
        .replace(/["\\]/g, '\\$&')
        .replaceAll('%', '%%');
      return [
        `if ((${wire} ^ ${wanted}) !== (${wanted} ^ ${wanted})) begin`,
        `  $display("test %0d at %0t: ${label} is %b, expected %b", ${test}, $time, ${wire}, ${wanted});`,
        `  ${errors} = ${errors} + 1;`,
        'end',
      ];
    }),
    `#${settle};`,
  ];
  const calls = tests.flatMap((own, place) => {
    const columns = [...bitsByPort(inputs, own.inputs), ...bitsByPort(outputs, own.outputs)];
    return [
      `${test} = ${place + 1}; // ${counted(faults.filter((fault) => fault.test === place).length, 'more fault')}`,
      ...own.inputs.map(
        (_, time) =>
          `${apply}(${columns.map((column) => `${column[time].length}'b${column[time]}`).join(', ')});`,
      ),
    ];
  });
  const indented = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);
  const body = [
    '// How long the design is given after each change.',
    `parameter ${settle} = 10;`,
    `integer ${test}, ${errors};`,
    ...ports.map((_, place) => declared(place < inputs.length ? 'reg' : 'wire', place, wires)),
    '',
    `${identifier(name)} ${dut} (${wires.map((wire) => `.${wire}(${wire})`).join(', ')});`,
    '',
    '// An x is not checked. A clock that is given a 1 has its active edge.',
    `task ${apply};`,
    ...indented([
      ...ports.map((_, place) => declared('input', place, given)),
      'begin',
      ...indented(steps),
      'end',
    ]),
    'endtask',
    '',
    'initial begin',
    ...indented([
      `${errors} = 0;`,
      `#${settle};`,
      ...calls,
      `if (${errors} != 0) $fatal(1, "FAIL: %0d mismatches", ${errors});`,
      '$display("PASS");',
      '$finish;',
    ]),
    'end',
  ];
  return [
    '// Tests for behavioural faults, from SETscope. Each works from any state.',
    `module ${identifier(`${name}_tb`)};`,
    ...indented(body),
    'endmodule',
    '',
  ].join('\n');
}
