// The Node-API bindings of the logic simulator and of fault injection.
#include <memory>

#include "injection.h"
#include "js-values.h"
#include "observer.h"

namespace {

LogicSimulator simulatorOf(Object circuit, HeldArrays& arrays) {
  std::vector<LogicFunction> functions;
  forEach(circuit.Get("cells"), [&](JsValue cell) {
    std::vector<int> truth;
    forEach(cell.As<Object>().Get("truth"), [&](JsValue bit) { truth.push_back(indexOf(bit, 2)); });
    functions.emplace_back(truth);
  });
  return {arrays.holdCircuit(circuit), std::move(functions)};
}

Lanes* lanesOf(JsValue value, const Circuit& circuit) {
  return reinterpret_cast<Lanes*>(spanOf<uint32_t>(value, size_t(circuit.netCount()) * WORDS_PER_NET).data);
}

class LogicKernel : public Napi::ObjectWrap<LogicKernel> {
 public:
  explicit LogicKernel(const CallbackInfo& info) : ObjectWrap(info), set(instructionSetOf(info[1])) {
    simulator = std::make_unique<LogicSimulator>(simulatorOf(info[0].As<Object>(), arrays));
  }

  template <bool KEEPS_ALL_NETS>
  void simulate(const CallbackInfo& info) {
    Lanes* values = valuesOf(info[0]);
    const LogicProgram& program = simulator->program(KEEPS_ALL_NETS);
    runWith(set, [&]() INLINED { program.run(values); });
  }

  JsValue endpointRows(const CallbackInfo& info) {
    return copyOf(info.Env(), simulator->program(false).endpointRows);
  }

  void gather(const CallbackInfo& info) {
    const Span<uint32_t> from = spanOf<uint32_t>(info[0]), to = spanOf<uint32_t>(info[2]);
    const Span<int32_t> fromRows = spanOf<int32_t>(info[1]), toRows = spanOf<int32_t>(info[3], fromRows.size);
    const Span<int32_t> isInverted =
        info[4].IsUndefined() ? Span<int32_t>{} : spanOf<int32_t>(info[4], fromRows.size);
    runWith(set, [=]() INLINED {
      for (size_t i = 0; i < fromRows.size; i++) {
        const int64_t row = fromRows[i];
        require(row < int64_t(from.size / WORDS_PER_NET) && size_t(toRows[i]) < to.size / WORDS_PER_NET,
                "an index is out of range");
        const Word4 bits = row < 0 ? Word4{} : reinterpret_cast<const Lanes*>(from.data)[row].bits;
        reinterpret_cast<Lanes*>(to.data)[toRows[i]].bits =
            bits ^ -uint64_t(isInverted.data && isInverted[i]);
      }
    });
  }

  void countFlipped(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    const int gate = indexOf(info[1], simulator->circuit.gateCount());
    int32_t* counts = spanOf<int32_t>(info[2], LANES).data;
    runWith(set, [&]() INLINED { simulator->countFlipped(values, gate, counts); });
  }

  void reachOfUnknown(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    const int gate = indexOf(info[1], simulator->circuit.gateCount());
    Word4* reached = reinterpret_cast<Word4*>(spanOf<uint32_t>(info[2], WORDS_PER_NET).data);
    runWith(set, [&]() INLINED { *reached = simulator->reachOfUnknown(values, gate); });
  }

  void tally(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    double* tallies = spanOf<double>(info[1], simulator->tallyCount()).data;
    runWith(set, [&]() INLINED { simulator->tally(values, tallies); });
  }

  void observe(const CallbackInfo& info) {
    const size_t words = size_t(Observer::BLOCKS) * WORDS_PER_NET * simulator->circuit.netCount();
    const Lanes* values = reinterpret_cast<Lanes*>(spanOf<uint32_t>(info[0], words).data);
    const bool isExact = info[1].As<Napi::Boolean>();
    int32_t* counts = spanOf<int32_t>(info[2], Observer::COUNTS * size_t(simulator->circuit.netCount())).data;
    if (!observer)
      observer = std::make_unique<Observer>(*simulator);
    runWith(set, [&]() INLINED { observer->observe(values, isExact, counts); });
  }

 private:
  InstructionSet set;
  HeldArrays arrays;
  std::unique_ptr<LogicSimulator> simulator;
  std::unique_ptr<Observer> observer;

  Lanes* valuesOf(JsValue value) const { return lanesOf(value, simulator->circuit); }
};

class InjectionKernel : public Napi::ObjectWrap<InjectionKernel> {
 public:
  explicit InjectionKernel(const CallbackInfo& info) : ObjectWrap(info), set(instructionSetOf(info[3])) {
    injection = std::make_unique<Injection>(simulatorOf(info[0].As<Object>(), arrays),
                                            arrays.hold<int32_t>(info[1]), arrays.hold<int32_t>(info[2]));
  }

  void start(const CallbackInfo& info) {
    injection->faults.clear();
    for (int reg : spanOf<int32_t>(info[0])) {
      require(reg >= 0 && reg < injection->registerCount(), "an index is out of range");
      injection->faults.emplace_back().changes.push_back({reg, Lanes{~Word4{}}});
    }
  }

  void step(const CallbackInfo& info) {
    const Lanes* values = lanesOf(info[0], injection->simulator.circuit);
    int32_t* counts = spanOf<int32_t>(info[1], 2 * injection->faults.size()).data;
    runWith(set, [&]() INLINED {
      injection->dropFailedLanes();
      injection->step(values, counts);
    });
  }

  void addReaching(const CallbackInfo& info) {
    const Lanes* values = lanesOf(info[0], injection->simulator.circuit);
    const Span<int32_t> registers = spanOf<int32_t>(info[1]);
    int32_t* counts = spanOf<int32_t>(info[2], registers.size).data;
    for (int reg : registers)
      require(reg >= 0 && reg < injection->registerCount(), "an index is out of range");
    runWith(set, [&]() INLINED {
      for (int reg : registers)
        *counts++ += injection->countReaching(values, reg);
    });
  }

  JsValue changes(const CallbackInfo& info) {
    std::vector<int32_t> triples;
    for (size_t fault = 0; fault < injection->faults.size(); fault++)
      for (const auto& change : injection->faults[fault].changes)
        triples.insert(triples.end(), {int32_t(fault), change.reg, change.lanes.count()});
    return copyOf(info.Env(), triples);
  }

 private:
  InstructionSet set;
  HeldArrays arrays;
  std::unique_ptr<Injection> injection;
};

}  // namespace

void exportLogicKernels(Napi::Env env, Object exports) {
  exports.Set("LogicKernel",
              LogicKernel::DefineClass(
                  env, "LogicKernel",
                  {LogicKernel::InstanceMethod("simulate", &LogicKernel::simulate<true>),
                   LogicKernel::InstanceMethod("simulateEndpoints", &LogicKernel::simulate<false>),
                   LogicKernel::InstanceMethod("endpointRows", &LogicKernel::endpointRows),
                   LogicKernel::InstanceMethod("gather", &LogicKernel::gather),
                   LogicKernel::InstanceMethod("countFlipped", &LogicKernel::countFlipped),
                   LogicKernel::InstanceMethod("reachOfUnknown", &LogicKernel::reachOfUnknown),
                   LogicKernel::InstanceMethod("observe", &LogicKernel::observe),
                   LogicKernel::InstanceMethod("tally", &LogicKernel::tally)}));
  exports.Set("InjectionKernel",
              InjectionKernel::DefineClass(
                  env, "InjectionKernel",
                  {InjectionKernel::InstanceMethod("start", &InjectionKernel::start),
                   InjectionKernel::InstanceMethod("step", &InjectionKernel::step),
                   InjectionKernel::InstanceMethod("addReaching", &InjectionKernel::addReaching),
                   InjectionKernel::InstanceMethod("changes", &InjectionKernel::changes)}));
}
