// Where a flip of each net reaches an endpoint, traced from the endpoints backwards.
#pragma once
#include "logic-simulator.h"

class Observer {
 public:
  // For each net: the lanes in which it is 1, those that show it stuck at 0, and those that show it stuck at 1.
  static constexpr int COUNTS = 3;

  explicit Observer(LogicSimulator& simulator) : simulator(simulator), critical(simulator.circuit.netCount()) {}

  // A stem is flipped and simulated if `isExact`; otherwise it is critical wherever one of its branches is.
  void observe(const Lanes* values, bool isExact, int32_t* counts) {
    const Circuit& circuit = simulator.circuit;
    auto isFlipped = [&](int net) { return isExact && circuit.readersOf(net).size > 1; };
    std::fill(critical.begin(), critical.end(), Lanes{});
    for (int net = circuit.netCount() - 1; net >= 0; net--) {
      if (simulator.endpointsOn[net] > 0) critical[net].bits = ~Word4{};
      else if (isFlipped(net)) critical[net].bits = reachOf(values, net);
      const Word4 own = critical[net].bits, value = values[net].bits;
      int32_t* count = counts + size_t(COUNTS) * net;
      count[0] += values[net].count();
      count[1] += Lanes{own & value}.count();
      count[2] += Lanes{own & ~value}.count();
      const int gate = net - circuit.sourceCount;
      if (gate < 0 || !critical[net].any()) continue;
      const Span<int32_t> inputs = circuit.inputsOf(gate);
      for (int flipped = 0; flipped < int(inputs.size); flipped++) {
        if (isFlipped(inputs[flipped])) continue;
        auto valueOf = [&](int input, int pin) { return pin == flipped ? ~values[input].bits : values[input].bits; };
        critical[inputs[flipped]].bits |= own & (value ^ simulator.evaluate(gate, valueOf));
      }
    }
  }

 private:
  LogicSimulator& simulator;
  std::vector<Lanes> critical;

  // A lane is followed only until it reaches an endpoint, and none past a net that all the others have merged into.
  Word4 reachOf(const Lanes* values, int stem) {
    std::vector<Lanes>& differs = simulator.differs;
    GateQueue& queue = simulator.queue;
    auto faultyValue = [&](int net, int) { return values[net].bits ^ differs[net].bits; };
    const int sourceCount = simulator.circuit.sourceCount;
    Word4 reached = {};
    simulator.changeSource(stem, {~Word4{}});
    for (int gate = queue.take(std::max(0, stem - sourceCount)); gate >= 0; gate = queue.take(gate)) {
      const int net = sourceCount + gate;
      const Lanes difference = {(values[net].bits ^ simulator.evaluate(gate, faultyValue)) & ~reached};
      if (!difference.any()) continue;
      if (queue.isEmpty() || simulator.endpointsOn[net] > 0) reached |= difference.bits & critical[net].bits;
      else simulator.changeSource(net, difference);
    }
    for (int net : simulator.touched) differs[net].bits = Word4{};
    simulator.touched.clear();
    return reached;
  }
};
