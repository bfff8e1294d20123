// Compiles a circuit into a program for fault-free, zero-delay simulation of 256 vectors at once. The gates
// are sorted into runs of steps of one kind, because a branch on each gate's kind would be mispredicted, and
// cost more than the gate. It evaluates every gate every time; logic-simulator.h follows changes.
#pragma once
#include "logic-function.h"

BEGIN_INLINED

class LogicProgram {
 public:
  // The row of the values that each endpoint ends in.
  std::vector<int32_t> endpointRows;

  // Without `keepsAllNets`, a row is used again once its net has been read, and the values stay in the cache.
  __attribute__((noinline))
  LogicProgram(const Circuit& circuit, const std::vector<LogicFunction>& functions, bool keepsAllNets)
      : endpointRows(circuit.endpointNet.begin(), circuit.endpointNet.end()) {
    for (int gate = 0; gate < circuit.gateCount(); gate++)
      add(functions[circuit.gateCell[gate]], circuit.inputsOf(gate), circuit.sourceCount + gate);
    size_t first = 0;
    for (size_t i = 0; i <= others.size(); i++)
      for (const size_t end = i < others.size() ? others[i].stepsBefore : steps.size(); first < end;)
        first = interleave(first, std::min(end, first + INTERLEAVED));
    if (!keepsAllNets)
      reuseRows(circuit);
    pack();
  }

  void run(Lanes* values) const {
    auto at = [values](uint32_t word) -> Word4& {
      return reinterpret_cast<Lanes*>(reinterpret_cast<char*>(values) + 8 * size_t(word))->bits;
    };
    const Rows* step = rows.data();
    for (const Run run : runs) {
      const Word4 onOutput = Word4(Byte32{} + int8_t(run.onPins ^ run.onOutput));
      const Rows* const end = rows.data() + run.end;
      auto takeAll = [&](auto combine) {
        // Where the processor may not speculate, a load waits for the addresses of all earlier stores. So
        // those come first.
        for (; end - step >= AHEAD; step += AHEAD) {
          uint32_t outputs[AHEAD];
#pragma GCC unroll 8
          for (int i = 0; i < AHEAD; i++)
            outputs[i] = step[i].output;
#pragma GCC unroll 8
          for (int i = 0; i < AHEAD; i++)
            at(outputs[i]) = combine(at(step[i].first), at(step[i].second)) ^ onOutput;
        }
        for (; step < end; step++)
          at(step->output) = combine(at(step->first), at(step->second)) ^ onOutput;
      };
      if (run.onPins)
        takeAll([](Word4 a, Word4 b) { return a | b; });
      else
        takeAll([](Word4 a, Word4 b) { return a & b; });
      if (const Other* other = run.other)
        values[other->output].bits =
            other->function->evaluate([&](int pin) { return values[other->pins[pin]].bits; });
    }
  }

 private:
  static constexpr int AHEAD = 6;
  static constexpr size_t INTERLEAVED = 4096;

  // An AND of two rows. The inversions are all ones or 0.
  struct Step {
    int32_t output, first, second;
    int8_t onPins, onOutput;
  };
  // A gate that is not an AND or an OR.
  struct Other {
    size_t stepsBefore;
    const LogicFunction* function;
    int32_t output, pins[MAX_PINS];
  };
  // A step as it is run: each row by its first 64-bit word, which an address can scale for nothing.
  struct Rows {
    uint32_t output, first, second;
  };
  // Steps of one kind, and perhaps another gate after them.
  struct Run {
    uint32_t end;
    int8_t onPins, onOutput;
    const Other* other;
  };
  std::vector<Step> steps;
  std::vector<Other> others;
  std::vector<Rows> rows;
  std::vector<Run> runs;

  void pack() {
    rows.reserve(steps.size());
    for (size_t i = 0; i <= others.size(); i++) {
      while (rows.size() < (i < others.size() ? others[i].stepsBefore : steps.size())) {
        const Step& step = steps[rows.size()];
        if (runs.empty() || runs.back().other || runs.back().onPins != step.onPins ||
            runs.back().onOutput != step.onOutput)
          runs.push_back({0, step.onPins, step.onOutput, nullptr});
        rows.push_back({4u * step.output, 4u * step.first, 4u * step.second});
        runs.back().end = uint32_t(rows.size());
      }
      if (i == others.size())
        break;
      if (runs.empty() || runs.back().other)
        runs.push_back({uint32_t(rows.size()), 0, 0, nullptr});
      runs.back().other = &others[i];
    }
    steps = std::vector<Step>();
  }

  void add(const LogicFunction& function, Span<int32_t> nets, int32_t output) {
    if (int8_t onPins, onOutput; function.isPlainProduct(onPins, onOutput)) {
      // A wide gate gathers its pins one by one on its own net, inverted as they are.
      for (size_t pin = nets.size > 1; pin < nets.size; pin++)
        steps.push_back({output, pin < 2 ? nets[0] : output, nets[pin], onPins,
                         pin + 1 == nets.size ? onOutput : onPins});
    } else {
      others.push_back({steps.size(), &function, output, {}});
      std::copy(nets.begin(), nets.end(), others.back().pins);
    }
  }

  // A step that reads the one before must wait for it, so a stretch of steps is put in the order of its own
  // levels, and of their kinds within each.
  size_t interleave(size_t first, size_t end) {
    const int32_t lowest = steps[first].output;
    std::vector<int> levels(steps[end - 1].output - lowest + 1);
    std::vector<std::pair<int, Step>> ordered;
    auto levelOf = [&](int32_t net) { return net < lowest ? 0 : levels[net - lowest]; };
    for (size_t i = first; i < end; i++) {
      const Step& step = steps[i];
      const int level = levels[step.output - lowest] =
          1 + std::max(levelOf(step.first), levelOf(step.second));
      // Every other level has its kinds backwards, so that it goes on with the last one's.
      const int kind = (step.onOutput & 2) | (step.onPins & 1);
      ordered.push_back({4 * level + (level & 1 ? kind : 3 - kind), step});
    }
    std::stable_sort(ordered.begin(), ordered.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    for (const auto& entry : ordered)
      steps[first++] = entry.second;
    return end;
  }

  // Going backwards, a net takes a row where it is last read, and gives it up where it is written. Sources
  // keep theirs.
  void reuseRows(const Circuit& circuit) {
    std::vector<int32_t> rowOf(circuit.netCount(), -1), vacant;
    int32_t rowCount = circuit.sourceCount;
    auto read = [&](int32_t& net) {
      if (net < circuit.sourceCount)
        return;
      if (rowOf[net] < 0 && vacant.empty())
        vacant.push_back(rowCount++);
      if (rowOf[net] < 0) {
        rowOf[net] = vacant.back();
        vacant.pop_back();
      }
      net = rowOf[net];
    };
    auto write = [&](int32_t& net) {
      int32_t& row = rowOf[net];
      read(net);
      vacant.push_back(row);
      row = -1;
    };
    for (int32_t& net : endpointRows)
      read(net);
    size_t left = steps.size();
    for (size_t i = others.size() + 1; i-- > 0;) {
      for (const size_t first = i > 0 ? others[i - 1].stepsBefore : 0; left > first;) {
        Step& step = steps[--left];
        write(step.output);
        read(step.first);
        read(step.second);
      }
      if (i == 0)
        break;
      write(others[i - 1].output);
      for (int pin = 0; pin < others[i - 1].function->pinCount; pin++)
        read(others[i - 1].pins[pin]);
    }
  }
};

END_INLINED
