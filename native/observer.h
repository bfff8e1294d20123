// Counts, for each net, the vectors under which a flip of it reaches an endpoint. It traces critical paths
// from the endpoints backwards (Abramovici, Menon and Miller, 1984). In the exact mode it simulates the flip
// of each stem. Otherwise it ignores reconvergence, and may count too many vectors or too few. It has no
// delays.
#pragma once
#include "logic-simulator.h"

BEGIN_INLINED

class Observer {
 public:
  // For each net: the lanes in which it is 1, those that show it stuck at 0, and those that show it stuck
  // at 1.
  static constexpr int COUNTS = 3;
  // Following a flip costs more in branches than in arithmetic, so several blocks of vectors share the walk.
  static constexpr int BLOCKS = 4;

  explicit Observer(LogicSimulator& simulator)
      : simulator(simulator), good(simulator.circuit.netCount()), faulty(good), critical(good) {}

  // A stem is flipped and simulated if `isExact`; otherwise it is critical wherever one of its branches is.
  void observe(const Lanes* blocks, bool isExact, int32_t* counts) {
    const Circuit& circuit = simulator.circuit;
    auto isFlipped = [&](int net) { return isExact && circuit.readersOf(net).size > 1; };
    for (int net = 0; net < circuit.netCount(); net++)
      for (int block = 0; block < BLOCKS; block++)
        good[net][block] = blocks[size_t(block) * circuit.netCount() + net];
    faulty = good;
    std::fill(critical.begin(), critical.end(), Row{});
    for (int net = circuit.netCount() - 1; net >= 0; net--) {
      if (simulator.endpointsOn[net] > 0)
        critical[net].fill({~Word4{}});
      else if (isFlipped(net))
        critical[net] = reachOf(net);
      for (int block = 0; block < BLOCKS; block++) {
        const Word4 own = critical[net][block].bits, value = good[net][block].bits;
        int32_t* count = counts + size_t(COUNTS) * net;
        count[0] += Lanes{value}.count();
        count[1] += Lanes{own & value}.count();
        count[2] += Lanes{own & ~value}.count();
      }
      const int gate = net - circuit.sourceCount;
      const Span<int32_t> inputs = gate < 0 ? Span<int32_t>{} : circuit.inputsOf(gate);
      for (int flipped = 0; flipped < int(inputs.size); flipped++)
        for (int block = 0; block < BLOCKS && !isFlipped(inputs[flipped]); block++) {
          auto valueOf = [&](int input, int pin) {
            return pin == flipped ? ~good[input][block].bits : good[input][block].bits;
          };
          critical[inputs[flipped]][block].bits |=
              critical[net][block].bits & (good[net][block].bits ^ simulator.evaluate(gate, valueOf));
        }
    }
  }

 private:
  struct alignas(64) Row : std::array<Lanes, BLOCKS> {};
  LogicSimulator& simulator;
  std::vector<Row> good, faulty, critical;
  std::vector<int> touched;

  // A lane is followed until it reaches an endpoint, or a net into which all paths have merged.
  Row reachOf(int stem) {
    GateQueue& queue = simulator.queue;
    const Circuit& circuit = simulator.circuit;
    Row reached = {}, difference;
    auto change = [&](int net) {
      for (int block = 0; block < BLOCKS; block++)
        faulty[net][block].bits ^= difference[block].bits;
      touched.push_back(net);
      for (int reader : circuit.readersOf(net))
        queue.add(reader);
    };
    difference.fill({~Word4{}});
    change(stem);
    for (int gate = queue.take(std::max(0, stem - circuit.sourceCount)); gate >= 0; gate = queue.take(gate)) {
      const int net = circuit.sourceCount + gate;
      Lanes some = {};
      for (int block = 0; block < BLOCKS; block++) {
        const Word4 value =
            simulator.evaluate(gate, [&](int input, int) { return faulty[input][block].bits; });
        some.bits |= difference[block].bits = (good[net][block].bits ^ value) & ~reached[block].bits;
      }
      if (!some.any())
        continue;
      if (!queue.isEmpty() && simulator.endpointsOn[net] == 0)
        change(net);
      else
        for (int block = 0; block < BLOCKS; block++)
          reached[block].bits |= difference[block].bits & critical[net][block].bits;
    }
    for (int net : touched)
      faulty[net] = good[net];
    touched.clear();
    return reached;
  }
};

END_INLINED
