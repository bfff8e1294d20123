/**
 * Writes hardening's changes as a Tcl script for OpenROAD. The script uses only the netlist commands that OpenROAD
 * has from OpenSTA. It neither places nor routes what it adds.
 */
import type { Change } from '../../api/changes.ts';
import { POWER_PIN } from '../model/circuit/cell-instances.ts';
import { filterCellName } from '../model/circuit/filters.ts';
import type { CellInstance } from '../model/netlist/instance.ts';
import type { Rewritten } from './rewritten.ts';

/** Names are looked up whole, since the tools' own patterns treat brackets and slashes as special. */
const PROCEDURES = String.raw`namespace eval setscope {
  variable instances
  array unset instances
  proc plain {object} { string map {\\ {}} [get_full_name $object] }
  foreach instance [get_cells -hierarchical *] { set instances([plain $instance]) $instance }

  proc instance {name} {
    variable instances
    if {![info exists instances($name)]} { error "the design has no instance $name" }
    return $instances($name)
  }
  proc net {name pin} { [[instance $name] find_pin $pin] net }
  proc flat {name} { regsub -all {\W} $name _ }
  proc new_net {name} { make_net [flat $name]; get_nets [flat $name] }
  proc connect {name pin net} {
    set terminal [[instance $name] find_pin $pin]
    if {[$terminal net] ne "NULL"} { disconnect_pin [$terminal net] $terminal }
    connect_pin $net $terminal
  }
  proc add {name cell wiring} {
    variable instances
    make_instance [flat $name] [lindex [get_lib_cells */$cell] 0]
    set instances($name) [lindex [get_cells [flat $name]] 0]
    foreach {pin net} $wiring { connect $name $pin $net }
  }
  proc resize {name cell} { replace_cell [instance $name] [lindex [get_lib_cells */$cell] 0] }
  # Each pair is a pin, and the pin whose net it takes.
  proc reorder {name pairs} {
    foreach {pin old} $pairs { set nets($pin) [net $name $old] }
    foreach {pin old} $pairs { connect $name $pin $nets($pin) }
  }
  proc filter_pin {name pin filter cell} {
    set filtered [new_net $filter.out]
    add $filter $cell [list A [net $name $pin] Y $filtered]
    connect $name $pin $filtered
  }
  # The port keeps its net, and all else on it moves to a new one.
  proc filter_port {port filter cell} {
    set old [lindex [get_nets [string map {[ \\[ ] \\]} $port]] 0]
    if {$old eq ""} { set old [lindex [get_nets $port] 0] }
    set unfiltered [new_net $filter.in]
    foreach terminal [get_pins -of_objects $old] {
      if {[$terminal is_top_level_port]} continue
      disconnect_pin $old $terminal
      connect_pin $unfiltered $terminal
    }
    add $filter $cell [list A $unfiltered Y $old]
  }
}`;

/** One word, whatever it holds. */
const word = (text: string): string =>
  text.replace(/[^\w./-]/g, (character) =>
    /[!-~]/.test(character)
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const command = (name: string, ...words: string[]): string =>
  `setscope::${name} ${words.map(word).join(' ')}`;

export function tclScript({ edited, added, writtenNames }: Rewritten, changes: Change[]): string {
  const cells = new Map(
    edited.instances.filter((each) => each.kind === 'cell').map((each) => [each.name, each]),
  );
  const isAdded = new Set(
    [...added.triplications.values()].flatMap(({ instances }) => instances).map(({ name }) => name),
  );
  const linesOf = (change: Change): string[] => {
    const { name } = change;
    if (change.kind === 'filter') {
      const { before, name: filter = '' } = added.filters.get(name) ?? {};
      return [
        before
          ? command('filter_pin', before.instance, before.pin, filter, filterCellName(change))
          : command('filter_port', name, filter, filterCellName(change)),
      ];
    }
    const instance = cells.get(name);
    if (!instance) return [`error ${word(`${name} is a generic flip-flop; map it to a cell first`)}`];
    if (isAdded.has(name)) return [];
    const written = writtenNames.get(name) ?? name;
    const resizing = change.from === change.to ? [] : [command('resize', written, change.to)];
    if (change.kind === 'register') {
      const { instances = [], votedNets } = added.triplications.get(name) ?? {};
      const own = instances.filter((each) => each.kind === 'cell');
      return [...resizing, ...(votedNets ? triplication(instance, own, votedNets, edited.netNames) : [])];
    }
    const pairs = Object.entries(change.pins ?? {}).flat();
    return [
      ...resizing,
      ...(pairs.length > 0 ? [`${command('reorder', written)} [list ${pairs.map(word).join(' ')}]`] : []),
    ];
  };
  // A replica is wired as its flip-flop then is, and a filter on a port moves every pin on its net.
  const rankOf = ({ kind, name }: Change): number =>
    kind === 'gate' ? 0 : kind === 'register' ? 2 : added.filters.get(name)?.before ? 1 : 3;
  return [
    '# Changes from SETscope. Source this in OpenROAD with the unchanged design loaded; then legalize the placement,',
    '# route the nets that have changed, and check hold. A filter needs a cell of its name in your libraries.',
    PROCEDURES,
    '',
    ...changes.toSorted((a, b) => rankOf(a) - rankOf(b)).flatMap(linesOf),
    '',
  ].join('\n');
}

function triplication(
  register: CellInstance,
  added: CellInstance[],
  votedNets: Map<number, number>,
  netNames: string[],
): string[] {
  const wiringOf = ({ pins = [], nets }: CellInstance): [string, number][] =>
    pins.flatMap((pin, i) => (POWER_PIN.test(pin) ? [] : [[pin, nets[i]] as [string, number]]));
  const lines: string[] = [];
  const known = new Set<number>();
  const variable = (net: number, value = command('new_net', netNames[net])): string => {
    if (!known.has(net)) lines.push(`set setscope::nets(${net}) [${value}]`);
    known.add(net);
    return `$setscope::nets(${net})`;
  };
  const shared = new Set(added.at(0)?.nets);
  for (const [pin, net] of wiringOf(register)) {
    if (shared.has(net)) variable(net, command('net', register.name, pin));
    const voted = votedNets.get(net);
    if (voted === undefined) continue;
    variable(voted, command('net', register.name, pin));
    const own = variable(net);
    lines.push(`${command('connect', register.name, pin)} ${own}`);
  }
  for (const instance of added) {
    const wiring = wiringOf(instance).map(([pin, net]) => `${word(pin)} ${variable(net)}`);
    lines.push(`${command('add', instance.name, instance.cell)} [list ${wiring.join(' ')}]`);
  }
  return lines;
}
