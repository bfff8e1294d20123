// The Node-API face of the kernels, typed in electron/engine/kernels.ts. It checks all that it is given.
#include <napi.h>

#include <memory>

#include "injection.h"
#include "observer.h"
#include "transient-solver.h"

namespace {

using Napi::CallbackInfo;
using Napi::Object;
using JsValue = Napi::Value;

template <class T>
constexpr napi_typedarray_type ARRAY_TYPE = std::is_same_v<T, float>     ? napi_float32_array
                                            : std::is_same_v<T, double>  ? napi_float64_array
                                            : std::is_same_v<T, int32_t> ? napi_int32_array
                                                                         : napi_uint32_array;
constexpr size_t ANY_SIZE = SIZE_MAX;

template <class T>
Span<T> spanOf(JsValue value, size_t size = ANY_SIZE) {
  napi_typedarray_type type;
  size_t length;
  void* data;
  const bool isArray = napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) == napi_ok;
  require(isArray && type == ARRAY_TYPE<T>, "expected a typed array of another kind");
  require(size == ANY_SIZE || length == size, "an array has the wrong length");
  return {static_cast<T*>(data), length};
}

float positiveOf(JsValue value) {
  const float number = value.As<Napi::Number>().FloatValue();
  require(number > 0 && std::isfinite(number), "a number must be positive");
  return number;
}

int indexOf(JsValue value, size_t count) {
  const double index = value.As<Napi::Number>().DoubleValue();
  require(index >= 0 && index < double(count), "an index is out of range");
  return int(index);
}

template <class Visit>
void forEach(JsValue list, Visit visit) {
  const Napi::Array array = list.As<Napi::Array>();
  for (uint32_t i = 0, length = array.Length(); i < length; i++) visit(array.Get(i));
}

template <class T>
JsValue copyOf(Napi::Env env, const std::vector<T>& items) {
  auto array = Napi::TypedArrayOf<T>::New(env, items.size(), ARRAY_TYPE<T>);
  std::copy(items.begin(), items.end(), array.Data());
  return array;
}

InstructionSet instructionSetOf(JsValue value) {
  const std::vector<std::string> names = instructionSetNames();
  const std::string name = value.IsUndefined() ? names[0] : value.As<Napi::String>().Utf8Value();
  require(std::count(names.begin(), names.end(), name), "this processor lacks that instruction set");
  return name == "avx2" ? InstructionSet::avx2 : InstructionSet::portable;
}

// Keeps arrays alive for as long as a kernel points into them.
class HeldArrays {
 public:
  template <class T>
  Span<T> hold(JsValue value, size_t size = ANY_SIZE) {
    const Span<T> span = spanOf<T>(value, size);
    references.push_back(Napi::Persistent(value.As<Object>()));
    return span;
  }

  Circuit holdCircuit(Object circuit) {
    auto ints = [&](const char* key) { return hold<int32_t>(circuit.Get(key)); };
    return {indexOf(circuit.Get("sourceCount"), INT32_MAX / 2), ints("gateCell"), ints("pinStart"), ints("pinNet"),
            ints("readerStart"), ints("readerGate"), ints("endpointNet")};
  }

 private:
  std::vector<Napi::ObjectReference> references;
};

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

  void simulate(const CallbackInfo& info) {
    Lanes* values = valuesOf(info[0]);
    runWith(set, [&] { simulator->simulate(values); });
  }

  void countFlipped(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    const int gate = indexOf(info[1], simulator->circuit.gateCount());
    int32_t* counts = spanOf<int32_t>(info[2], LANES).data;
    runWith(set, [&] { simulator->countFlipped(values, gate, counts); });
  }

  void reachOfUnknown(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    const int gate = indexOf(info[1], simulator->circuit.gateCount());
    Word4* reached = reinterpret_cast<Word4*>(spanOf<uint32_t>(info[2], WORDS_PER_NET).data);
    runWith(set, [&] { *reached = simulator->reachOfUnknown(values, gate); });
  }

  void tally(const CallbackInfo& info) {
    const Lanes* values = valuesOf(info[0]);
    double* tallies = spanOf<double>(info[1], simulator->tallyCount()).data;
    runWith(set, [&] { simulator->tally(values, tallies); });
  }

  void observe(const CallbackInfo& info) {
    const size_t words = size_t(Observer::BLOCKS) * WORDS_PER_NET * simulator->circuit.netCount();
    const Lanes* values = reinterpret_cast<Lanes*>(spanOf<uint32_t>(info[0], words).data);
    const bool isExact = info[1].As<Napi::Boolean>();
    int32_t* counts = spanOf<int32_t>(info[2], Observer::COUNTS * size_t(simulator->circuit.netCount())).data;
    if (!observer) observer = std::make_unique<Observer>(*simulator);
    runWith(set, [&] { observer->observe(values, isExact, counts); });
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
    injection = std::make_unique<Injection>(simulatorOf(info[0].As<Object>(), arrays), arrays.hold<int32_t>(info[1]),
                                            arrays.hold<int32_t>(info[2]));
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
    runWith(set, [&] { injection->dropFailedLanes(), injection->step(values, counts); });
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

class TransientKernel : public Napi::ObjectWrap<TransientKernel> {
 public:
  explicit TransientKernel(const CallbackInfo& info) : ObjectWrap(info), set(instructionSetOf(info[1])) {
    const Object given = info[0].As<Object>();
    TransientModel model;
    model.circuit = arrays.holdCircuit(given.Get("circuit").As<Object>());
    model.axis = axisOf(given.Get("axis").As<Object>());
    std::vector<int> pinCounts;
    forEach(given.Get("cells"), [&](JsValue cell) {
      model.cells.push_back(cellOf(cell.As<Object>(), model.axis.knotCount));
      pinCounts.push_back(model.cells.back().pinCount);
    });
    model.circuit.check(pinCounts);
    model.fixedFf = arrays.hold<float>(given.Get("fixedFf"), model.circuit.netCount());
    model.vdd = positiveOf(given.Get("vdd"));
    model.tauPs = positiveOf(given.Get("tauPs"));
    const JsValue shape = given.Get("strikeShape");
    const std::string name = shape.IsUndefined() ? "default" : shape.As<Napi::String>().Utf8Value();
    model.shape = name == "doubleExponential" ? StrikeShape::doubleExponential
                  : name == "biasDependent"   ? StrikeShape::biasDependent
                                              : StrikeShape::squareRoot;
    model.risePs = model.shape == StrikeShape::doubleExponential ? positiveOf(given.Get("risePs")) : 0;
    require(model.risePs < model.tauPs, "a strike must rise faster than it falls");
    model.tolerance = positiveOf(given.Get("tolerance"));
    solver = std::make_unique<TransientSolver>(std::move(model));
  }

  JsValue run(const CallbackInfo& info) {
    const Experiment experiment = experimentOf(info[0].As<Object>());
    runWith(set, [&] { solver->run(experiment); });
    Object outcome = Object::New(info.Env());
    outcome.Set("crossings", copyOf(info.Env(), solver->crossings));
    outcome.Set("trace", copyOf(info.Env(), solver->trace));
    outcome.Set("endPs", solver->timePs);
    return outcome;
  }

 private:
  InstructionSet set;
  HeldArrays arrays;
  std::unique_ptr<TransientSolver> solver;

  static VoltageAxis axisOf(Object axis) {
    const int knotCount = int(spanOf<double>(axis.Get("knotsV")).size);
    const int outerCount = indexOf(axis.Get("outerCount"), knotCount / 2);
    require(outerCount > 0, "an axis needs outer knots");
    const Span<double> knots = spanOf<double>(axis.Get("knotsV"));
    const double lowV = knots[outerCount], highV = knots[knotCount - 1 - outerCount];
    return {knotCount, outerCount, float(knots[0]), float(knots[knotCount - 1]), float(lowV), float(highV),
            float(1 / (knots[outerCount + 1] - lowV)), float(1 / (knots[1] - knots[0]))};
  }

  CellModel cellOf(Object given, size_t knotCount) {
    CellModel cell;
    cell.isStageOutput = arrays.hold<int32_t>(given.Get("isStageOutput"));
    cell.pinFf = arrays.hold<float>(given.Get("pinFf"));
    cell.ownCount = int(cell.isStageOutput.size);
    cell.pinCount = int(cell.pinFf.size);
    const int nodeCount = cell.nodeCount() + 2;
    require(cell.ownCount > 0 && cell.pinCount <= MAX_PINS && nodeCount <= MAX_CELL_NODES, "a cell is too large");
    const size_t states = size_t(1) << cell.pinCount;
    cell.restV = arrays.hold<float>(given.Get("restV"), states * cell.ownCount);
    cell.holdMs = arrays.hold<float>(given.Get("holdMs"), states);
    cell.outputFf = arrays.hold<float>(given.Get("outputFf"), states);
    forEach(given.Get("transistors"), [&](JsValue value) {
      const Object transistor = value.As<Object>();
      auto node = [&](const char* key) { return indexOf(transistor.Get(key), nodeCount); };
      const bool hasFreeSource = node("source") < cell.nodeCount();
      const size_t size = 8 * knotCount * knotCount * (hasFreeSource ? knotCount : 1);
      const auto* knots = reinterpret_cast<const Float8*>(arrays.hold<float>(transistor.Get("table"), size).data);
      cell.transistors.push_back({node("drain"), node("gate"), node("source"),
                                  positiveOf(transistor.Get("multiplier")), {knots, hasFreeSource}});
    });
    return cell;
  }

  Experiment experimentOf(Object given) const {
    const TransientModel& model = solver->model;
    const Circuit& circuit = model.circuit;
    auto ownCountOf = [&](int gate) { return gate < 0 ? 1 : model.cells[circuit.gateCell[gate]].ownCount; };
    Experiment experiment;
    experiment.values = spanOf<uint32_t>(given.Get("values"), size_t(circuit.netCount()) * WORDS_PER_NET);
    experiment.lane = indexOf(given.Get("lane"), LANES);
    forEach(given.Get("strikes"), [&](JsValue value) {
      const Object strike = value.As<Object>();
      const int gate = indexOf(strike.Get("gate"), circuit.gateCount());
      const float chargeFc = strike.Get("chargeFc").As<Napi::Number>().FloatValue();
      require(std::isfinite(chargeFc), "a charge must be finite");
      const bool leaves = strike.Get("junction").As<Napi::String>().Utf8Value() == "n";
      const int node = indexOf(strike.Get("node"), ownCountOf(gate));
      const JsValue start = strike.Get("startPs");
      const double startPs = start.IsUndefined() ? 0 : start.As<Napi::Number>().DoubleValue();
      require(startPs >= 0 && startPs < 1e5, "a strike starts out of range");
      experiment.strikes.push_back({gate, node, leaves ? chargeFc : -chargeFc, startPs});
    });
    if (const JsValue stimuli = given.Get("stimuli"); !stimuli.IsUndefined())
      forEach(stimuli, [&](JsValue value) {
        const Object stimulus = value.As<Object>();
        experiment.stimuli.push_back({indexOf(stimulus.Get("net"), circuit.sourceCount),
                                      positiveOf(stimulus.Get("stepPs")), spanOf<float>(stimulus.Get("volts"))});
        require(experiment.stimuli.back().volts.size >= 2, "a stimulus needs two samples");
      });
    if (const JsValue held = given.Get("held"); !held.IsUndefined()) {
      require(circuit.gateCount() == 1, "only a lone cell can be held awake");
      experiment.startV = spanOf<float>(held.As<Object>().Get("startV"), ownCountOf(0));
      experiment.stopPs = positiveOf(held.As<Object>().Get("stopPs"));
    }
    if (const JsValue probes = given.Get("probes"); !probes.IsUndefined())
      forEach(probes, [&](JsValue value) {
        const int net = indexOf(value.As<Object>().Get("net"), circuit.netCount());
        const int node = indexOf(value.As<Object>().Get("node"), ownCountOf(net - circuit.sourceCount));
        experiment.probes.push_back({net, node});
      });
    if (const JsValue time = given.Get("awakeUntilPs"); !time.IsUndefined()) experiment.awakeUntilPs = positiveOf(time);
    return experiment;
  }
};

Object init(Napi::Env env, Object exports) {
  exports.Set("LogicKernel",
              LogicKernel::DefineClass(env, "LogicKernel",
                                       {LogicKernel::InstanceMethod("simulate", &LogicKernel::simulate),
                                        LogicKernel::InstanceMethod("countFlipped", &LogicKernel::countFlipped),
                                        LogicKernel::InstanceMethod("reachOfUnknown", &LogicKernel::reachOfUnknown),
                                        LogicKernel::InstanceMethod("observe", &LogicKernel::observe),
                                        LogicKernel::InstanceMethod("tally", &LogicKernel::tally)}));
  exports.Set("InjectionKernel",
              InjectionKernel::DefineClass(env, "InjectionKernel",
                                           {InjectionKernel::InstanceMethod("start", &InjectionKernel::start),
                                            InjectionKernel::InstanceMethod("step", &InjectionKernel::step),
                                            InjectionKernel::InstanceMethod("changes", &InjectionKernel::changes)}));
  exports.Set("TransientKernel",
              TransientKernel::DefineClass(env, "TransientKernel",
                                           {TransientKernel::InstanceMethod("run", &TransientKernel::run)}));
  Napi::Array names = Napi::Array::New(env);
  for (const std::string& name : instructionSetNames()) names.Set(names.Length(), name);
  exports.Set("instructionSets", names);
  return exports;
}

}  // namespace

NODE_API_MODULE(kernels, init)
