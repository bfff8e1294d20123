/**
 * The transient solver's problem, solved the slow and obvious way: every node of the circuit at once, in doubles,
 * with short fixed steps of the trapezoidal rule and Newton's method on a numerical Jacobian. Nothing sleeps.
 */
import { CHARGE_OFFSET, lookUp } from '../../electron/engine/characterize/device-table.ts';
import { evaluate, pinsOf, stateOf } from './circuits.ts';

export function simulateSlowly(
  { circuit, cells, axis, fixedFf, vdd, tauPs },
  { vector, strikes },
  stopPs,
  stepPs,
) {
  const values = evaluate(circuit, vector);
  let volts = [];
  const firstNode = Array.from(circuit.gateCell, (cell, gate) => {
    const count = cells[cell].isStageOutput.length;
    const state = stateOf(circuit, gate, values);
    return volts.push(...cells[cell].restV.subarray(state * count, (state + 1) * count)) - count;
  });
  const ground = volts.length;
  const supply = volts.length + 1;
  const nodeOfNet = (net) => firstNode[net - circuit.sourceCount] ?? (values[net] ? supply : ground);
  const transistors = [...circuit.gateCell].flatMap((cell, gate) => {
    const own = Array.from(cells[cell].isStageOutput, (_, node) => firstNode[gate] + node);
    const nodes = [...own, ...pinsOf(circuit, gate).map(nodeOfNet), ground, supply];
    return cells[cell].transistors.map((t) => ({
      ...t,
      nodes: [nodes[t.drain], nodes[t.gate], nodes[t.source]],
    }));
  });

  /** For each node, the sum of one of the table's quantities over the terminals on it. */
  function summed(at, offset, only = transistors) {
    const all = [...at, 0, vdd];
    const sums = all.map(() => 0);
    for (const { nodes, table, multiplier } of only)
      for (const [terminal, node] of nodes.entries())
        if (node < ground)
          sums[node] +=
            multiplier *
            lookUp(
              table,
              axis,
              nodes.map((each) => all[each]),
              offset + terminal,
            );
    return sums.slice(0, ground);
  }
  const linearFf = volts.map((_, node) =>
    firstNode.includes(node) ? fixedFf[circuit.sourceCount + firstNode.indexOf(node)] : 0,
  );
  /** Charge, plus or minus half a step's worth of current. */
  function balance(at, sign, only = transistors) {
    const currents = summed(at, 0, only);
    return summed(at, CHARGE_OFFSET, only).map(
      (charge, node) => charge + linearFf[node] * at[node] + (sign * stepPs * currents[node]) / 2,
    );
  }
  const touching = volts.map((_, node) => transistors.filter(({ nodes }) => nodes.includes(node)));

  const timesPs = [0];
  const history = [volts];
  for (let step = 0; step * stepPs < stopPs; step++) {
    const target = balance(volts, -1);
    const age = ((step + 0.5) * stepPs) / tauPs;
    for (const { gate, node, junction, chargeFc } of strikes)
      target[firstNode[gate] + node] +=
        (junction === 'n' ? -1 : 1) *
        stepPs *
        ((2 * chargeFc) / (tauPs * Math.sqrt(Math.PI))) *
        Math.sqrt(age) *
        Math.exp(-age);
    for (let iteration = 0, largest = 1; largest > 1e-5 && iteration < 30; iteration++) {
      const columns = volts.map((v, node) => {
        const [low, high] = [volts, volts.with(node, v + 1e-4)].map((at) => balance(at, 1, touching[node]));
        return high.map((value, row) => (value - low[row]) / 1e-4);
      });
      const change = solve(
        balance(volts, 1).map((value, row) => [...columns.map((column) => column[row]), target[row] - value]),
      );
      largest = Math.max(...change.map(Math.abs));
      volts = volts.map((v, node) => v + change[node] * Math.min(1, 0.1 / largest));
    }
    timesPs.push((step + 1) * stepPs);
    history.push(volts);
  }
  return firstNode.map((node) => ({ timesPs, volts: history.map((all) => all[node]) }));
}

/** Gauss-Jordan elimination; each row ends with its right-hand side. */
function solve(rows) {
  for (const [k, pivot] of rows.entries())
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      for (let i = k; factor !== 0 && i < row.length; i++) row[i] -= factor * pivot[i];
    }
  return rows.map((row, k) => row.at(-1) / row[k]);
}
