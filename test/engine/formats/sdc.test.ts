// @module-tag quick
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { DesignFiles } from '../../../electron/engine/formats/design-files.ts';
import { readSdc } from '../../../electron/engine/formats/sdc/sdc.ts';
import { Tcl } from '../../../electron/engine/formats/sdc/tcl.ts';
import { refusal } from '../../support/circuits.ts';
import { newFolder, written } from '../../support/files.ts';
import { lacksTool } from '../../support/needs.ts';

const PORTS = { inputs: ['clk', 'test', 'a[1]', 'a[0]'], outputs: ['y[1]', 'y[0]', 'done'] };
const sdc = (text, folder = newFolder(), units = {}) =>
  readSdc(written('x.sdc', text, folder), new DesignFiles(), { ...PORTS, ...units });

test.skipIf(lacksTool('tclsh'))('a script prints what it does in tclsh', () => {
  const file = written(
    'x.tcl',
    `set a 7; set b(x) 2.5 ;# a comment
puts [expr $a / 2]; puts [expr {-$a / 2 + $b(x) * 2}]; puts [expr {1000.0 / 400}]; puts [expr {2 ** 3 % 5}]
puts [expr {$a > 5 && ![info exists c] ? max(1, $a) : $c}]; puts [expr {int(2.9) + round(double($a) / 2)}]
proc twice {x {by 2}} { global a; return [expr {$x * $by + $a}] }
puts "[twice 4] \${a}ns \\[$a\\] \\$a [twice 1 \\
   3]"
foreach {key value} {p 1 {q r} 2} { if {$value == 1} { lappend all $key } elseif {$key eq "q r"} then { lappend all $key } else { break } }
for {set i 0} {$i < 5} {incr i} { if {$i == 1} continue; append text $i }
puts "$text [llength $all] [lindex $all end] [lsearch -all -inline -not -exact {a b c} b] [lreplace {a b c} 1 1] [lsearch {a bc} b*]"
puts [list {*}$all x]\n`,
  );
  const tcl = new Tcl(new DesignFiles());
  const printed = [];
  tcl.commands.set('puts', ([text]) => void printed.push(text));
  tcl.source(file);
  expect(printed).toEqual(execFileSync('tclsh', [file], { encoding: 'utf8' }).trim().split('\n'));
});

test('reads the clock, loads, delays and held inputs, however the ports are written', () => {
  const folder = newFolder();
  written('more/clock.tcl', 'set period 2.5', folder);
  const constraints = sdc(
    `source -echo more/clock.tcl
create_clock -name core -period $period -waveform {0 1} [get_ports clk]
set_clock_uncertainty -setup 0.1 [get_clocks core]; set_clock_uncertainty -hold 0.3 [get_clocks core]
set_input_delay -clock core [expr $period * .2] [remove_from_collection [all_inputs] [get_ports clk]]
set_input_delay -clock core -min -0.1 [all_inputs -no_clocks]
set_output_delay 0.25 -max -clock core y
set_load -pin_load 0.002 [get_ports {y\\[0\\] d*}]; set_load -wire_load 0.001 y[0]
set_input_transition .05 [get_ports a[*]]
set_case_analysis 0 [get_ports test]`,
    folder,
  );
  expect(constraints).toMatchObject({ clockPs: 2500, uncertaintyPs: 100, warnings: [] });
  const { inputDelayPs, outputDelayPs, loadFf, transitionPs, heldAt } = constraints;
  expect(
    [inputDelayPs, outputDelayPs, loadFf, transitionPs, heldAt].map((map) => Object.fromEntries(map)),
  ).toEqual([
    { test: 500, 'a[1]': 500, 'a[0]': 500 },
    { 'y[1]': 250, 'y[0]': 250 },
    { 'y[0]': 3, done: 2 },
    { 'a[1]': 50, 'a[0]': 50 },
    { test: 0 },
  ]);
});

test("units are Liberty's until the file sets its own", () => {
  const { clockPs, loadFf } = sdc(
    'set_load 4 done\nset_units -time 100ps\ncreate_clock -period 4 -name v',
    newFolder(),
    { timeUnitPs: 1, capacitanceUnitFf: 1 },
  );
  expect([clockPs, loadFf.get('done')]).toEqual([400, 4]);
});

test.each([
  ['set_load 1 done', /x.sdc: it defines no clock/],
  ['create_clock -period 3 clk\ncreate_clock -period 2 -name v', /2 clock periods; the shortest/],
  ['create_clock -period 3 clk\nexec touch planted', /x.sdc:2: the command 'exec' is passed over/],
  [
    'create_clock -period 3 clk\nif 1 {\n  set_load 1 [get_ports gone]\n}',
    /x.sdc:3: the design has no port 'gone'/,
  ],
])('warns of %j', (text, warning) => {
  expect(sdc(text).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['\ncreate_clock -period $p clk', "x.sdc:2: the variable 'p' is not set"],
  ['create_clock -period fast clk', "x.sdc:1: expected a number that is not negative, found 'fast'"],
  ['\n\nset_load 1 [get_ports {done]', "x.sdc:3: syntax error: a '{' is never closed"],
  ['set a [expr 1 / 0]', 'x.sdc:1: an expression has no finite value'],
])('refuses %j', (text, message) => {
  expect(refusal(() => sdc(text))).toBe(message);
});
