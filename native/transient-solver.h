// Simulates strikes at transistor level, on the part of the circuit that is moving, and gives the times at
// which nets cross VDD / 2. Wires are capacitances without resistance, and the supply is ideal.
//
// A step predicts every voltage by a straight line and takes one Newton step from there. The awake cells are
// eliminated from the endpoints back and solved forward, which is exact but for the coupling between two pins
// of a cell. The size of the correction sets the length of the step.
#pragma once
#include "awake-region.h"
#include "strike-currents.h"

BEGIN_INLINED

class TransientSolver {
 public:
  const TransientModel model;
  // Pairs of a net and a time at which it crosses VDD / 2, in order of time for each net.
  std::vector<double> crossings;
  // For each step, its time and then every probe's voltage.
  std::vector<float> trace;
  double timePs = 0;

  explicit TransientSolver(TransientModel given) : model(std::move(given)), region(model), strikes(model) {}

  template <class Set>
  void run(const Experiment& given) {
    start(given);
    double stimulusEndPs = 0;
    for (const Stimulus& stimulus : given.stimuli)
      stimulusEndPs = std::max(stimulusEndPs, stimulus.endPs());
    const double stopPs = given.stopPs > 0 ? given.stopPs : LONGEST_RUN_PS;
    const float targetV = model.tolerance * model.vdd, shortestPs = SHORTEST_STEP * model.tauPs;
    const bool showsOnlyCrossings = given.probes.empty() && given.stimuli.empty() && given.stopPs == 0;
    float stepPs =
        given.strikes.empty() && given.stopPs == 0 ? float(stimulusEndPs / 64) : FIRST_STEP * model.tauPs;
    lastStepPs = stepPs;
    for (int tries = 0;
         (!region.awake.empty() || !disturbed.empty() || timePs < stimulusEndPs) && timePs < stopPs;
         tries++) {
      if (timePs < stimulusEndPs)
        stepPs = std::min(stepPs, float(stimulusEndPs / 16));
      stepPs = limitedByStrikes(given.stopPs > 0 ? std::min(stepPs, float(stopPs / 16)) : stepPs);
      const StepRule rule(stepPs, lastStepPs);
      const float errorV = attemptStep<Set>(rule);
      if (tries > MAX_TRIES || (!(errorV < model.vdd) && stepPs <= shortestPs))
        throw std::runtime_error("the transient simulation did not converge");
      // The error of a straight line grows with the square of the step.
      const float ideal = std::sqrt(targetV / std::max(errorV, 1e-9f));
      if (!(errorV <= REJECTION * targetV) && stepPs > shortestPs) {
        stepPs *= std::max(0.2f, 0.9f * ideal);
        continue;
      }
      acceptStep<Set>(rule);
      if (showsOnlyCrossings && isDyingOut<Set>())
        break;
      lastStepPs = stepPs;
      stepPs = std::max(shortestPs, stepPs * std::min(MAX_GROWTH, ideal));
    }
  }

 private:
  using Net = AwakeRegion::Net;
  using Cell = AwakeRegion::Cell;
  // Steps, over the strike's time constant.
  static constexpr float FIRST_STEP = 0.01f, SHORTEST_STEP = 1e-5f;
  static constexpr float MAX_GROWTH = 1.7f, REJECTION = 2.5f;
  // Over VDD: how slowly a settled node moves, and how far from its rail a net that is returning can start
  // nothing.
  static constexpr float SETTLED_PER_PS = 0.002f, HARMLESS = 0.3f;
  static constexpr double LONGEST_RUN_PS = 1e6;
  static constexpr int MAX_TRIES = 1000000;

  const Experiment* experiment = nullptr;
  AwakeRegion region;
  StrikeCurrents strikes;
  // The gates that wake with the next step.
  std::vector<int> disturbed;
  // The nets on the wrong side of VDD / 2.
  int wrongCount = 0;
  float lastStepPs = 1;

  __attribute__((noinline)) void start(const Experiment& given) {
    experiment = &given;
    region.start(given);
    strikes.start(given.strikes);
    crossings.clear();
    trace.clear();
    disturbed.clear();
    timePs = 0;
    wrongCount = 0;
    if (given.stopPs > 0) {
      region.startAt(region.cell(0), given.startV);
      disturbed.push_back(0);
    }
    for (const Strike& strike : given.strikes) {
      region.cell(strike.gate).isStruck = true;
      disturbed.push_back(strike.gate);
    }
    for (const Stimulus& stimulus : given.stimuli)
      region.force(region.net(stimulus.net));
    recordProbes();
  }

  // Steps shrink towards a strike that is still to come, so that it begins with one as short as the first.
  float limitedByStrikes(float stepPs) const {
    if (timePs >= strikes.lastStartPs)
      return stepPs;
    for (const Strike& strike : experiment->strikes)
      if (strike.startPs > timePs)
        stepPs = std::min(stepPs, std::max(FIRST_STEP * model.tauPs, float(strike.startPs - timePs) / 2));
    return stepPs;
  }

  // Every shape of current has peaked by then.
  bool arePastStrikes() const {
    return timePs >= std::max(strikes.lastStartPs + 2.0 * model.tauPs, experiment->awakeUntilPs);
  }

  // Predicts the nets and wakes the cells that they disturb. Returns the worst prediction of a forced net.
  template <class Set>
  float predictNets(const StepRule& rule) {
    float errorV = 0;
    region.live.predict(rule);
    for (const Stimulus& stimulus : experiment->stimuli) {
      float& predictedV = region.net(stimulus.net).place[&NetGroup::predictedV];
      const float forcedV = stimulus.at(timePs + rule.stepPs);
      errorV = std::max(errorV, std::abs(forcedV - predictedV));
      predictedV = forcedV;
    }
    region.live.forEachWhere<Set>(
        [](const NetGroup& net) { return absOf(*net.predictedV - *net.railV) > *net.wakeBeyondV; },
        [&](int net) { region.listDisturbed(region.net(net), disturbed); });
    for (int gate : disturbed)
      region.wake<Set>(region.cell(gate), lastStepPs);
    disturbed.clear();
    return errorV;
  }

  // Solves a step without committing it, and returns its largest correction.
  template <class Set>
  float attemptStep(const StepRule& rule) {
    float errorV = predictNets<Set>(rule);
    region.live.assemble(rule);
    strikes.attempt(timePs + rule.stepPs, rule);
    const VoltageAxis axis = model.axis;
    for (size_t i = region.awake.size(); i-- > 0;) {
      CellEquations& equations = region.awake[i]->equations;
      withShape<Set>(*equations.model, [&](auto shape) { equations.predict(shape, axis, model.vdd, rule); });
    }
    for (size_t i = region.awake.size(); i-- > 0;) {
      Cell& cell = *region.awake[i];
      const Span<NodeLoad> loads =
          cell.isStruck ? strikes.loadsOn(cell.gate, cell.equations, rule) : Span<NodeLoad>{};
      withShape<Set>(*cell.equations.model,
                     [&](auto shape) { cell.equations.reduce<Set>(shape, axis, rule, loads); });
    }
    region.live.correctHeld();
    Float8 errorsV = {};
    for (Cell* cell : region.awake)
      withShape<Set>(*cell->equations.model, [&](auto shape) { cell->equations.substitute(shape, errorsV); });
    if (Set::bitsOf(errorsV != errorsV))
      return INFINITY;
    for (int lane = 0; lane < 8; lane++)
      errorV = std::max(errorV, float(errorsV[lane]));
    return errorV;
  }

  template <class Set>
  void acceptStep(const StepRule& rule) {
    const float vdd = model.vdd, settledV = AwakeRegion::SETTLED * vdd;
    region.live.forEachWhere<Set>(
        [&](const NetGroup& net) {
          return (*net.predictedV + *net.correctionV > vdd / 2) ^ (*net.railV > 0);
        },
        [&](int net) { recordCrossing(region.net(net), rule.stepPs); });
    region.live.accept(rule);
    strikes.accept(rule);
    timePs += rule.stepPs;
    size_t kept = 0;
    for (Cell* cell : region.awake) {
      int state;
      const bool sleeps =
          cell->equations.accept<Set>(rule, vdd, settledV, SETTLED_PER_PS * vdd * rule.stepPs) &&
          experiment->stopPs == 0 && (!cell->isStruck || arePastStrikes()) &&
          region.agreesWithPins(*cell, settledV, state);
      if (sleeps)
        region.putToSleep(*cell, state, rule.stepPs);
      else
        region.awake[kept++] = cell;
    }
    region.awake.resize(kept);
    if (!experiment->probes.empty())
      recordProbes();
    region.live.forEachWhere<Set>(
        [](const NetGroup& net) { return absOf(*net.volts - *net.railV) <= *net.retireWithinV; },
        [&](int net) { region.retire(region.net(net)); });
  }

  // Whether no net can cross VDD / 2 any more: all are right, and near their rails or on their way back.
  template <class Set>
  bool isDyingOut() {
    if (wrongCount > 0 || !arePastStrikes())
      return false;
    const float harmlessV = HARMLESS * model.vdd;
    bool isHarmless = true;
    region.live.forEachWhere<Set>(
        [&](const NetGroup& net) {
          const Float8 awayV = *net.volts - *net.railV;
          return absOf(awayV) >
                 select(awayV * *net.lastChangeV > 0, eightOf(harmlessV / 3), eightOf(harmlessV));
        },
        [&](int) { isHarmless = false; });
    int state;
    for (size_t i = 0; isHarmless && i < region.awake.size(); i++)
      isHarmless = region.agreesWithPins(*region.awake[i], harmlessV, state);
    return isHarmless;
  }

  // Finds the time on the parabola through the last three points.
  __attribute__((noinline)) void recordCrossing(Net& net, float stepPs) {
    const NetPlace place = net.place;
    const float volts = place[&NetGroup::volts];
    const float changeV = place[&NetGroup::predictedV] + place[&NetGroup::correctionV] - volts;
    const float bendV = (changeV / stepPs - place[&NetGroup::lastChangeV] / lastStepPs) * stepPs * stepPs /
                        (stepPs + lastStepPs);
    float part = (model.vdd / 2 - volts) / changeV;
    if (std::abs(bendV) < 0.5f * std::abs(changeV))
      part += bendV * part * (1 - part) / (changeV + bendV * (2 * part - 1));
    crossings.push_back(net.index);
    crossings.push_back(timePs + part * stepPs);
    place[&NetGroup::railV] = net.railV = model.vdd - net.railV;
    wrongCount += (net.railV > 0) != region.restValue(net.index) ? 1 : -1;
  }

  __attribute__((noinline)) void recordProbes() {
    if (experiment->probes.empty())
      return;
    trace.push_back(float(timePs));
    for (const Probe& probe : experiment->probes) {
      const int gate = probe.net - model.circuit.sourceCount;
      trace.push_back(probe.node == 0 ? region.net(probe.net).volts()
                                      : region.cell(gate).equations.voltsAt(probe.node));
    }
  }
};

END_INLINED
