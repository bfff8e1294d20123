// Injects upsets into flip-flops and follows them through many clock cycles, for 256 input sequences at once.
// Each fault is kept as its difference from the fault-free circuit, so only the gates that it changes are
// evaluated. It has no delays, and follows a sequence no further once an output has been wrong.
#pragma once
#include "logic-simulator.h"

BEGIN_INLINED

// The circuit's first endpoints are the registers' next values, and the rest are outputs.
class Injection {
 public:
  struct Change {
    int reg;
    Lanes lanes;
  };
  struct Fault {
    // The lanes in which an output has been wrong. They are followed no further.
    Lanes failed;
    std::vector<Change> changes;
  };

  LogicSimulator simulator;
  std::vector<Fault> faults;

  // Register r drives the sources from `outputStart[r]` of `outputNet`.
  Injection(LogicSimulator given, Span<int32_t> outputStart, Span<int32_t> outputNet)
      : simulator(std::move(given)), outputStart(outputStart), outputNet(outputNet) {
    const Circuit& circuit = simulator.circuit;
    require(outputStart.size > 0 && outputStart.size - 1 <= circuit.endpointNet.size,
            "there are too many registers");
    for (int start : outputStart)
      require(start >= 0 && size_t(start) <= outputNet.size, "an index is out of range");
    for (int net : outputNet)
      require(net >= 0 && net < circuit.sourceCount, "a register must drive a source");
    firstEndpoint.assign(circuit.netCount(), -1);
    for (size_t endpoint = 0; endpoint < circuit.endpointNet.size; endpoint++) {
      nextEndpoint.push_back(firstEndpoint[circuit.endpointNet[endpoint]]);
      firstEndpoint[circuit.endpointNet[endpoint]] = int(endpoint);
    }
  }

  int registerCount() const { return int(outputStart.size) - 1; }

  // One cycle. For each fault, `counts` gets the lanes that have failed, and those that have or still differ.
  void step(const Lanes* values, int32_t* counts) {
    for (Fault& fault : faults) {
      for (const Change& change : fault.changes)
        for (int i = outputStart[change.reg]; i < outputStart[change.reg + 1]; i++)
          simulator.changeSource(outputNet[i], change.lanes);
      fault.changes.clear();
      simulator.followChanges(values, [&](int net, Lanes lanes) {
        for (int endpoint = firstEndpoint[net]; endpoint >= 0; endpoint = nextEndpoint[endpoint]) {
          if (endpoint < registerCount())
            fault.changes.push_back({endpoint, lanes});
          else
            fault.failed.bits |= lanes.bits;
        }
      });
      Lanes wrong = fault.failed;
      for (const Change& change : fault.changes)
        wrong.bits |= change.lanes.bits;
      *counts++ = fault.failed.count();
      *counts++ = wrong.count();
    }
  }

  // In how many lanes an upset of the register changes an output or a register within one cycle.
  int countReaching(const Lanes* values, int reg) {
    for (int i = outputStart[reg]; i < outputStart[reg + 1]; i++)
      simulator.changeSource(outputNet[i], {~Word4{}});
    return Lanes{simulator.reachOfChanges(values)}.count();
  }

  void dropFailedLanes() {
    for (Fault& fault : faults) {
      size_t kept = 0;
      for (Change change : fault.changes) {
        change.lanes.bits &= ~fault.failed.bits;
        if (change.lanes.any())
          fault.changes[kept++] = change;
      }
      fault.changes.resize(kept);
    }
  }

 private:
  Span<int32_t> outputStart, outputNet;
  // The endpoints on each net, as a linked list.
  std::vector<int> firstEndpoint, nextEndpoint;
};

END_INLINED
