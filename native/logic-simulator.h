// Finds which endpoints change when a net is flipped, for 256 vectors at once. It propagates the difference
// from the fault-free values in topological order, and visits only the gates that the difference reaches. The
// result is exact for the given vectors. It has no delays, so it gives logical masking but not electrical or
// temporal masking.
#pragma once
#include <algorithm>
#include <array>
#include <optional>

#include "logic-program.h"

BEGIN_INLINED

// The gates still to be visited, handed out in topological order.
class GateQueue {
 public:
  explicit GateQueue(int gateCount) : gates(gateCount / 64 + 1), words(gateCount / 4096 + 1) {}

  bool isEmpty() const { return size == 0; }

  void add(int gate) {
    size += !(gates[gate >> 6] >> (gate & 63) & 1);
    gates[gate >> 6] |= uint64_t(1) << (gate & 63);
    words[gate >> 12] |= uint64_t(1) << (gate >> 6 & 63);
  }

  // The first gate, none of which lies before `from`; -1 when empty.
  int take(int from) {
    for (size_t group = from >> 12; size > 0; group++) {
      if (!words[group])
        continue;
      const int word = int(group << 6) + __builtin_ctzll(words[group]);
      const int gate = (word << 6) + __builtin_ctzll(gates[word]);
      if (!(gates[word] &= gates[word] - 1))
        words[group] &= words[group] - 1;
      size--;
      return gate;
    }
    return -1;
  }

 private:
  std::vector<uint64_t> gates, words;
  int size = 0;
};

class LogicSimulator {
 public:
  // For each gate and state: the lanes in that state, those whose flip reaches an endpoint, the endpoints
  // reached.
  static constexpr int TALLIES = 3;
  const Circuit circuit;

  LogicSimulator(const Circuit& circuit, std::vector<LogicFunction> cellFunctions)
      : circuit(circuit), functions(std::move(cellFunctions)), queue(circuit.gateCount()) {
    std::vector<int> pinCounts;
    for (const auto& function : functions)
      pinCounts.push_back(function.pinCount);
    circuit.check(pinCounts);
    for (int gate = 0; gate < circuit.gateCount(); gate++)
      pairs.push_back(functions[circuit.gateCell[gate]].asPair(circuit.inputsOf(gate)));
    differs.resize(circuit.netCount());
    endpointsOn.resize(circuit.netCount());
    for (int net : circuit.endpointNet)
      endpointsOn[net]++;
    stateStart.push_back(0);
    for (int cell : circuit.gateCell)
      stateStart.push_back(stateStart.back() + (size_t(1) << pinCounts[cell]));
  }

  size_t tallyCount() const { return TALLIES * stateStart.back(); }

  // It fills in the gates' values from the sources', or only the endpoints'.
  const LogicProgram& program(bool keepsAllNets) {
    if (!programs[keepsAllNets])
      programs[keepsAllNets].emplace(circuit, functions, keepsAllNets);
    return *programs[keepsAllNets];
  }

  // Counts, in each lane, the endpoints that change when the gate's output does.
  void countFlipped(const Lanes* values, int gate, int32_t* counts) {
    flip(values, gate);
    std::fill(counts, counts + LANES, 0);
    for (int plane = 0; plane < planeCount; plane++)
      for (int word = 0; word < 4; word++)
        for (uint64_t bits = planes[plane].bits[word]; bits; bits &= bits - 1)
          counts[64 * word + __builtin_ctzll(bits)] += 1 << plane;
  }

  // The lanes in which an unknown on the gate's output makes an endpoint unknown: there a hazard is possible.
  Word4 reachOfUnknown(const Lanes* values, int origin) {
    Word4 reached = {};
    auto unknownAt = [&](int gate) {
      Lanes literals[2 * MAX_PINS], *literal = literals;
      for (int net : circuit.inputsOf(gate)) {
        (literal++)->bits = ~values[net].bits & ~differs[net].bits;
        (literal++)->bits = values[net].bits & ~differs[net].bits;
      }
      const LogicFunction& function = functions[circuit.gateCell[gate]];
      return ~(function.certainly(0, literals) | function.certainly(1, literals));
    };
    spread(origin, unknownAt, [&](Word4 lanes) { reached |= lanes; });
    return reached;
  }

  void changeSource(int net, Lanes lanes) {
    differs[net] = lanes;
    touched.push_back(net);
    for (int reader : circuit.readersOf(net))
      queue.add(reader);
  }

  // Visits each endpoint's net that the changed sources change, with the lanes.
  template <class Visit>
  void followChanges(const Lanes* values, Visit visit) {
    auto faultyValue = [&](int net, int) { return values[net].bits ^ differs[net].bits; };
    for (int gate = queue.take(0); gate >= 0; gate = queue.take(gate)) {
      const Lanes difference = {values[circuit.sourceCount + gate].bits ^ evaluate(gate, faultyValue)};
      if (difference.any())
        changeSource(circuit.sourceCount + gate, difference);
    }
    for (int net : touched) {
      if (endpointsOn[net] > 0)
        visit(net, differs[net]);
      differs[net].bits = Word4{};
    }
    touched.clear();
  }

  // The lanes in which the changed sources change some endpoint. A lane is followed only until it has.
  Word4 reachOfChanges(const Lanes* values) {
    Word4 reached = {};
    for (int net : touched)
      if (endpointsOn[net] > 0)
        reached |= differs[net].bits;
    auto faultyValue = [&](int net, int) { return values[net].bits ^ differs[net].bits; };
    for (int gate = queue.take(0); gate >= 0; gate = queue.take(gate)) {
      const int net = circuit.sourceCount + gate;
      const Lanes difference = {(values[net].bits ^ evaluate(gate, faultyValue)) & ~reached};
      if (!difference.any())
        continue;
      if (endpointsOn[net] > 0)
        reached |= difference.bits;
      else
        changeSource(net, difference);
    }
    for (int net : touched)
      differs[net].bits = Word4{};
    touched.clear();
    return reached;
  }

  // Adds every gate's tallies. Only gates with fan-out are flipped; the trees that feed them are traced back.
  void tally(const Lanes* values, double* tallies) {
    std::vector<std::pair<int, Lanes>> tree;
    for (int stem = 0; stem < circuit.gateCount(); stem++) {
      if (!isStem(stem))
        continue;
      const Word4 reached = flip(values, stem);
      for (tree.push_back({stem, {reached}}); !tree.empty();) {
        const int gate = tree.back().first;
        const Word4 observed = tree.back().second.bits, output = values[circuit.sourceCount + gate].bits;
        tree.pop_back();
        tallyStates(values, gate, observed, tallies + TALLIES * stateStart[gate]);
        const Span<int32_t> inputs = circuit.inputsOf(gate);
        for (int flipped = 0; flipped < int(inputs.size); flipped++) {
          const int driver = inputs[flipped] - circuit.sourceCount;
          if (driver < 0 || isStem(driver))
            continue;
          auto valueOf = [&](int net, int pin) {
            return pin == flipped ? ~values[net].bits : values[net].bits;
          };
          tree.push_back({driver, {observed & (output ^ evaluate(gate, valueOf))}});
        }
      }
    }
  }

 private:
  friend class Observer;
  std::vector<LogicFunction> functions;
  std::vector<PairGate> pairs;
  std::optional<LogicProgram> programs[2];
  GateQueue queue;
  std::vector<Lanes> differs;
  std::vector<int> touched, endpointsOn;
  std::vector<size_t> stateStart;
  // The last flip's count of changed endpoints in each lane, one bit to a plane.
  std::array<Lanes, 32> planes;
  int planeCount = 0;

  bool isStem(int gate) const {
    const int net = circuit.sourceCount + gate;
    return circuit.readersOf(net).size != 1 || endpointsOn[net] > 0;
  }

  template <class ValueOf>
  Word4 evaluate(int gate, ValueOf valueOf) const {
    if (const PairGate& pair = pairs[gate]; pair.lastPin >= 0)
      return pair.inverted(
          pair.inverted(valueOf(pair.nets[0], 0), 0) & pair.inverted(valueOf(pair.nets[1], pair.lastPin), 1),
          2);
    const int32_t* nets = circuit.inputsOf(gate).data;
    return functions[circuit.gateCell[gate]].evaluate([&](int pin) { return valueOf(nets[pin], pin); });
  }

  template <class DifferenceAt, class AtEndpoint>
  void spread(int origin, DifferenceAt differenceAt, AtEndpoint atEndpoint) {
    for (int gate = origin; gate >= 0; gate = queue.take(gate)) {
      const Lanes difference = {gate == origin ? ~Word4{} : differenceAt(gate)};
      if (!difference.any())
        continue;
      const int net = circuit.sourceCount + gate;
      differs[net] = difference;
      touched.push_back(net);
      for (int reader : circuit.readersOf(net))
        queue.add(reader);
      for (int i = 0; i < endpointsOn[net]; i++)
        atEndpoint(difference.bits);
    }
    for (int net : touched)
      differs[net].bits = Word4{};
    touched.clear();
  }

  Word4 flip(const Lanes* values, int origin) {
    Word4 reached = {};
    planeCount = 0;
    auto faultyValue = [&](int net, int) { return values[net].bits ^ differs[net].bits; };
    auto changeAt = [&](int gate) {
      return values[circuit.sourceCount + gate].bits ^ evaluate(gate, faultyValue);
    };
    spread(origin, changeAt, [&](Word4 carry) {
      reached |= carry;
      for (int plane = 0; Lanes{carry}.any(); plane++) {
        if (plane == planeCount)
          planes[planeCount++].bits = Word4{};
        const Word4 before = planes[plane].bits;
        planes[plane].bits ^= carry;
        carry &= before;
      }
    });
    return reached;
  }

  void tallyStates(const Lanes* values, int gate, Word4 observed, double* tallies) const {
    const Span<int32_t> inputs = circuit.inputsOf(gate);
    for (int state = 0; state < 1 << inputs.size; state++, tallies += TALLIES) {
      Word4 lanes = ~Word4{};
      for (size_t pin = 0; pin < inputs.size; pin++)
        lanes &= state >> pin & 1 ? values[inputs[pin]].bits : ~values[inputs[pin]].bits;
      tallies[0] += Lanes{lanes}.count();
      lanes &= observed;
      tallies[1] += Lanes{lanes}.count();
      for (int plane = 0; plane < planeCount; plane++)
        tallies[2] += double(Lanes{lanes & planes[plane].bits}.count()) * (1 << plane);
    }
  }
};

END_INLINED
