// The Node-API bindings of the transient solver.
#include <memory>

#include "js-values.h"
#include "transient-solver.h"

namespace {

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
    model.pinsFf.resize(model.circuit.netCount());
    for (int gate = 0; gate < model.circuit.gateCount(); gate++) {
      const float* pinFf = model.cells[model.circuit.gateCell[gate]].pinFf.data;
      for (int net : model.circuit.inputsOf(gate))
        model.pinsFf[net] += *pinFf++;
    }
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
    runWith(set, [&](auto tag) INLINED { solver->run<decltype(tag)>(experiment); });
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
    return {knotCount,
            outerCount,
            float(knots[0]),
            float(knots[knotCount - 1]),
            float(lowV),
            float(highV),
            float(1 / (knots[outerCount + 1] - lowV)),
            float(1 / (knots[1] - knots[0]))};
  }

  CellModel cellOf(Object given, size_t knotCount) {
    CellModel cell;
    cell.isStageOutput = arrays.hold<int32_t>(given.Get("isStageOutput"));
    cell.pinFf = arrays.hold<float>(given.Get("pinFf"));
    cell.ownCount = int(cell.isStageOutput.size);
    cell.pinCount = int(cell.pinFf.size);
    const int nodeCount = cell.nodeCount() + 2;
    require(cell.ownCount > 0 && cell.pinCount <= MAX_PINS && nodeCount <= MAX_CELL_NODES,
            "a cell is too large");
    const size_t states = size_t(1) << cell.pinCount;
    cell.restV = arrays.hold<float>(given.Get("restV"), states * cell.ownCount);
    cell.holdMs = arrays.hold<float>(given.Get("holdMs"), states);
    cell.outputFf = arrays.hold<float>(given.Get("outputFf"), states);
    forEach(given.Get("transistors"), [&](JsValue value) {
      const Object transistor = value.As<Object>();
      auto node = [&](const char* key) { return indexOf(transistor.Get(key), nodeCount); };
      const bool hasFreeSource = node("source") < cell.nodeCount();
      const size_t size = 8 * knotCount * knotCount * (hasFreeSource ? knotCount : 1);
      const auto* knots =
          reinterpret_cast<const LooseFloat8*>(arrays.hold<float>(transistor.Get("table"), size).data);
      cell.add(
          {knots, node("drain"), node("gate"), node("source"), positiveOf(transistor.Get("multiplier"))});
    });
    cell.assignRoles();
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
                                      positiveOf(stimulus.Get("stepPs")),
                                      spanOf<float>(stimulus.Get("volts"))});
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
    if (const JsValue time = given.Get("awakeUntilPs"); !time.IsUndefined())
      experiment.awakeUntilPs = positiveOf(time);
    return experiment;
  }
};

}  // namespace

void exportTransientKernel(Napi::Env env, Object exports) {
  exports.Set("TransientKernel",
              TransientKernel::DefineClass(env, "TransientKernel",
                                           {TransientKernel::InstanceMethod("run", &TransientKernel::run)}));
}
