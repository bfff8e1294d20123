// Simulates strikes at transistor level, on the part of the circuit that is moving. docs/methods.md has the method.
//
// A step predicts every voltage by a straight line and takes one Newton step from there. The awake cells are
// eliminated from the endpoints back and solved forward, which is exact but for the coupling between two pins of a
// cell. The size of the correction sets the length of the step.
#pragma once
#include <deque>

#include "cell-equations.h"

struct Strike {
  int gate, node;
  // Positive where the charge leaves the node.
  float chargeFc;
  double startPs;
};

// A waveform forced on a source net, in even samples from time 0. It ends at rest, unless the run has a set end.
struct Stimulus {
  int net;
  double stepPs;
  Span<float> volts;

  double endPs() const { return stepPs * double(volts.size - 1); }
  float at(double timePs) const {
    const double position = std::min(timePs / stepPs, double(volts.size - 1));
    const size_t i = std::min(size_t(position), volts.size - 2);
    return volts[i] + float(position - i) * (volts[i + 1] - volts[i]);
  }
};

// Node 0 is the net itself; a higher one lies inside the cell that drives it.
struct Probe {
  int net, node;
};

struct Experiment {
  Span<uint32_t> values;
  int lane;
  std::vector<Strike> strikes;
  std::vector<Stimulus> stimuli;
  std::vector<Probe> probes;
  double awakeUntilPs = 0;
  // For a cell that stores a bit, and so has no one state of rest: gate 0 starts at these voltages, and never sleeps.
  Span<float> startV;
  double stopPs = 0;
};

enum class StrikeShape { squareRoot, doubleExponential, biasDependent };

struct TransientModel {
  Circuit circuit;
  std::vector<CellModel> cells;
  VoltageAxis axis;
  // Wires, output loads and flip-flop pins, for each net.
  Span<float> fixedFf;
  float vdd, tauPs, risePs;
  StrikeShape shape;
  // The correction that a step aims at, over VDD.
  float tolerance;
};

class TransientSolver {
 public:
  const TransientModel model;
  // Pairs of a net and a time at which it crosses VDD / 2, in order of time for each net.
  std::vector<double> crossings;
  // For each step, its time and then every probe's voltage.
  std::vector<float> trace;
  double timePs = 0;

  explicit TransientSolver(TransientModel given)
      : model(std::move(given)), netOf(model.circuit.netCount()), cellOf(model.circuit.gateCount()) {}

  void run(const Experiment& given) {
    start(given);
    double stimulusEndPs = 0;
    for (const Stimulus& stimulus : given.stimuli) stimulusEndPs = std::max(stimulusEndPs, stimulus.endPs());
    const double stopPs = given.stopPs > 0 ? given.stopPs : LONGEST_RUN_PS;
    const float targetV = model.tolerance * model.vdd, shortestPs = SHORTEST_STEP * model.tauPs;
    float stepPs = given.strikes.empty() && given.stopPs == 0 ? float(stimulusEndPs / 64) : FIRST_STEP * model.tauPs;
    lastStepPs = stepPs;
    for (int tries = 0; (!awake.empty() || timePs < stimulusEndPs) && timePs < stopPs; tries++) {
      if (timePs < stimulusEndPs) stepPs = std::min(stepPs, float(stimulusEndPs / 16));
      stepPs = limitedByStrikes(given.stopPs > 0 ? std::min(stepPs, float(stopPs / 16)) : stepPs);
      const StepRule rule(stepPs, stepPs / lastStepPs);
      const float errorV = attemptStep(stepPs, stepPs / lastStepPs, rule);
      if (tries > MAX_TRIES || (!(errorV < model.vdd) && stepPs <= shortestPs))
        throw std::runtime_error("the transient simulation did not converge");
      // The error of a straight line grows with the square of the step.
      const float ideal = std::sqrt(targetV / std::max(errorV, 1e-9f));
      if (!(errorV <= REJECTION * targetV) && stepPs > shortestPs) {
        stepPs *= std::max(0.2f, 0.9f * ideal);
        continue;
      }
      acceptStep(stepPs, rule);
      lastStepPs = stepPs;
      stepPs = std::max(shortestPs, stepPs * std::min(MAX_GROWTH, ideal));
    }
  }

 private:
  // Steps, over the strike's time constant.
  static constexpr float FIRST_STEP = 0.01f, SHORTEST_STEP = 1e-5f;
  static constexpr float MAX_GROWTH = 1.7f, REJECTION = 2.5f;
  // A node inside a stack holds little charge, so its error counts for less.
  static constexpr float STACK_NODE_WEIGHT = 0.4f;
  // Over VDD: how far a net moves before its readers wake, or is pushed before its driver does; and what is at rest.
  static constexpr float WAKE_READERS = 0.05f, WAKE_DRIVER = 0.2f, SETTLED = 0.03f;
  static constexpr float SETTLED_PER_PS = 0.002f;
  // Over tau: how fast a bias-dependent strike's charge is collected under the full supply. See strike-current.ts.
  static constexpr float COLLECTION = 0.1f;
  static constexpr double LONGEST_RUN_PS = 1e6;
  static constexpr int MAX_TRIES = 1000000;

  struct Cell;

  // A sleeping neighbour acts on a net as a capacitance, and a sleeping driver as a conductance to its rail too.
  // Waking and falling asleep rewrite the history to match: a jump in charge would defeat the choice of steps.
  struct Net {
    int index;
    float volts, lastChangeV, railV;
    float fixedFf, sleepingFf, holdMs;
    ChargeHistory<float> history;
    float predictedV, correctionV, residualMa, slopeMs;
    int sleepingReaders, awakeNeighbours;
    bool isSource, isDriverAwake, isLive;

    float chargeAt(float v) const { return (fixedFf + sleepingFf) * v; }
    void addSleeping(float capacitanceFf, float stepPs) {
      sleepingFf += capacitanceFf;
      history.chargeFc += capacitanceFf * volts;
      history.lastChangeFc += capacitanceFf * lastChangeV;
      history.currentMa += capacitanceFf * lastChangeV / stepPs;
    }
  };

  struct Cell {
    int gate;
    bool isAwake, isStruck;
    // The state that it last rested in.
    int state;
    Net *output, *pins[MAX_PINS];
    // By own node; the output's entries are unused, as its net has them.
    std::vector<float> volts, lastChangeV;
    CellEquations equations;
  };

  const Experiment* experiment = nullptr;
  // Only what a run touches has an entry, so that its cost does not grow with the circuit.
  std::vector<Net*> netOf;
  std::vector<Cell*> cellOf;
  std::deque<Net> netPool;
  std::deque<Cell> cellPool;
  size_t netsUsed = 0, cellsUsed = 0;
  std::vector<Net*> live;
  // In topological order.
  std::vector<Cell*> awake;
  // For each strike: the share of its charge that has arrived, the share by the end of this step, and its rate.
  // Under a bias-dependent shape both change with the struck node's voltage, by `perV`.
  struct Arrival {
    ChargeHistory<float> history;
    float share, perPs, perV;
  };
  std::vector<Arrival> arrivals;
  double lastStartPs = 0;
  float lastStepPs = 1;

  const CellModel& modelOf(int gate) const { return model.cells[model.circuit.gateCell[gate]]; }

  bool restValue(int net) const {
    return experiment->values[size_t(net) * WORDS_PER_NET + experiment->lane / 32] >> (experiment->lane & 31) & 1;
  }

  int restState(int gate) const {
    int state = 0, pin = 0;
    for (int net : model.circuit.inputsOf(gate)) state |= restValue(net) << pin++;
    return state;
  }

  void start(const Experiment& given) {
    for (size_t i = 0; i < netsUsed; i++) netOf[netPool[i].index] = nullptr;
    for (size_t i = 0; i < cellsUsed; i++) cellOf[cellPool[i].gate] = nullptr;
    netsUsed = cellsUsed = 0;
    live.clear(), awake.clear(), crossings.clear(), trace.clear();
    timePs = 0;
    arrivals.assign(given.strikes.size(), {});
    lastStartPs = 0;
    for (const Strike& strike : given.strikes) lastStartPs = std::max(lastStartPs, strike.startPs);
    experiment = &given;
    if (given.stopPs > 0) {
      Cell& cell = touchCell(0);
      cell.volts.assign(given.startV.begin(), given.startV.end());
      Net& output = *cell.output;
      output.volts = output.predictedV = cell.volts[0];
      output.railV = output.volts > model.vdd / 2 ? model.vdd : 0;
      output.history.restAt(output.chargeAt(output.volts));
      wake(0);
    }
    for (const Strike& strike : given.strikes) wake(strike.gate).isStruck = true;
    for (const Stimulus& stimulus : given.stimuli) attach(touchNet(stimulus.net));
    recordProbes();
  }

  // Steps shrink towards a strike that is still to come, so that it begins with one as short as the first.
  float limitedByStrikes(float stepPs) const {
    if (timePs >= lastStartPs) return stepPs;
    for (const Strike& strike : experiment->strikes)
      if (strike.startPs > timePs)
        stepPs = std::min(stepPs, std::max(FIRST_STEP * model.tauPs, float(strike.startPs - timePs) / 2));
    return stepPs;
  }

  Net& touchNet(int index) {
    if (netOf[index]) return *netOf[index];
    if (netsUsed == netPool.size()) netPool.emplace_back();
    Net& net = *(netOf[index] = &netPool[netsUsed++]) = {};
    net.index = index;
    net.volts = net.predictedV = net.railV = restValue(index) ? model.vdd : 0;
    net.fixedFf = model.fixedFf[index];
    net.sleepingReaders = int(model.circuit.readersOf(index).size);
    const int driver = index - model.circuit.sourceCount;
    net.isSource = driver < 0;
    if (net.isSource) return net;
    const int state = restState(driver);
    net.holdMs = modelOf(driver).holdMs[state];
    net.sleepingFf = modelOf(driver).outputFf[state];
    int previous = -1;
    for (int reader : model.circuit.readersOf(index)) {
      const Span<int32_t> inputs = model.circuit.inputsOf(reader);
      for (size_t pin = 0; reader != previous && pin < inputs.size; pin++)
        if (inputs[pin] == index) net.sleepingFf += modelOf(reader).pinFf[pin];
      previous = reader;
    }
    net.history.restAt(net.chargeAt(net.volts));
    return net;
  }

  Cell& touchCell(int gate) {
    if (cellOf[gate]) return *cellOf[gate];
    if (cellsUsed == cellPool.size()) cellPool.emplace_back();
    Cell& cell = *(cellOf[gate] = &cellPool[cellsUsed++]);
    const CellModel& type = modelOf(gate);
    cell.gate = gate;
    cell.isAwake = cell.isStruck = false;
    cell.state = restState(gate);
    cell.output = &touchNet(model.circuit.sourceCount + gate);
    for (int pin = 0; pin < type.pinCount; pin++) cell.pins[pin] = &touchNet(model.circuit.inputsOf(gate)[pin]);
    const float* restV = &type.restV[cell.state * type.ownCount];
    cell.volts.assign(restV, restV + type.ownCount);
    cell.equations.reset(type, model.vdd);
    return cell;
  }

  void attach(Net& net) {
    net.awakeNeighbours++;
    if (!net.isLive) live.push_back(&net);
    net.isLive = true;
  }

  Cell& wake(int gate) {
    Cell& cell = touchCell(gate);
    if (cell.isAwake) return cell;
    const CellModel& type = modelOf(gate);
    CellEquations& equations = cell.equations;
    std::copy(cell.volts.begin(), cell.volts.end(), equations.predictedV.begin());
    std::fill(equations.correctionV.begin(), equations.correctionV.end(), 0.0f);
    auto join = [&](Net& net, int node, float sleepingFf) {
      attach(net);
      net.addSleeping(-sleepingFf, lastStepPs);
      equations.predictedV[node] = net.volts;
      equations.correctionV[node] = net.lastChangeV;
    };
    join(*cell.output, 0, type.outputFf[cell.state]);
    cell.output->isDriverAwake = true;
    for (int pin = 0; pin < type.pinCount; pin++) {
      join(*cell.pins[pin], type.ownCount + pin, type.pinFf[pin]);
      cell.pins[pin]->sleepingReaders--;
    }
    cell.lastChangeV.assign(type.ownCount, 0.0f);
    equations.resume(model.axis, lastStepPs);
    cell.isAwake = true;
    auto isBefore = [](const Cell* a, const Cell* b) { return a->gate < b->gate; };
    awake.insert(std::lower_bound(awake.begin(), awake.end(), &cell, isBefore), &cell);
    return cell;
  }

  // A cell may sleep in any static state, also a wrong one between the two edges of a wide pulse.
  bool fallsAsleep(Cell& cell, float stepPs) {
    if (experiment->stopPs > 0) return false;
    // The strike current peaks by tau.
    if (cell.isStruck && timePs < std::max(lastStartPs + 2.0 * model.tauPs, experiment->awakeUntilPs)) return false;
    const CellModel& type = *cell.equations.model;
    const float settledV = SETTLED * model.vdd;
    int state = 0;
    for (int pin = 0; pin < type.pinCount; pin++) {
      const Net& net = *cell.pins[pin];
      if (std::abs(net.volts - net.railV) > settledV) return false;
      state |= (net.railV > 0) << pin;
    }
    const float* restV = &type.restV[state * type.ownCount];
    if (std::abs(cell.output->volts - restV[0]) > settledV) return false;
    for (int node = 1; node < type.ownCount; node++) {
      if (type.isStageOutput[node] && std::abs(cell.volts[node] - restV[node]) > settledV) return false;
      if (std::abs(cell.lastChangeV[node]) > SETTLED_PER_PS * model.vdd * stepPs) return false;
    }
    cell.isAwake = false;
    cell.state = state;
    cell.output->isDriverAwake = false;
    cell.output->awakeNeighbours--;
    cell.output->holdMs = type.holdMs[state];
    cell.output->addSleeping(type.outputFf[state], stepPs);
    for (int pin = 0; pin < type.pinCount; pin++) {
      cell.pins[pin]->awakeNeighbours--;
      cell.pins[pin]->sleepingReaders++;
      cell.pins[pin]->addSleeping(type.pinFf[pin], stepPs);
    }
    return true;
  }

  // Predicts the nets and wakes the cells that they disturb. Returns how far a forced net is from a straight line.
  float predictNets(float stepPs, float ratio) {
    float errorV = 0;
    for (size_t i = 0; i < live.size(); i++) {
      Net& net = *live[i];
      net.predictedV = net.volts + ratio * net.lastChangeV;
      bool isForced = false;
      for (const Stimulus& stimulus : experiment->stimuli) {
        if (stimulus.net != net.index) continue;
        isForced = true;
        const float forcedV = stimulus.at(timePs + stepPs);
        errorV = std::max(errorV, std::abs(forcedV - net.predictedV));
        net.predictedV = forcedV;
      }
      const float away = std::abs(net.predictedV - net.railV) / model.vdd;
      if (away > WAKE_DRIVER && !net.isSource && !net.isDriverAwake) wake(net.index - model.circuit.sourceCount);
      if (away > WAKE_READERS && net.sleepingReaders > 0 && (net.isDriverAwake || isForced))
        for (int reader : model.circuit.readersOf(net.index)) wake(reader);
    }
    return errorV;
  }

  float freedShare(double agePs) const {
    const double age = agePs / model.tauPs, tauPs = model.tauPs, risePs = model.risePs;
    if (model.shape == StrikeShape::doubleExponential)
      return float(1 - (tauPs * std::exp(-age) - risePs * std::exp(-agePs / risePs)) / (tauPs - risePs));
    return float(std::erf(std::sqrt(age)) - M_2_SQRTPI * std::sqrt(age) * std::exp(-age));
  }

  // The charge that has been freed waits, and is collected at a rate that falls with the junction's reverse bias.
  void holdBack(Arrival& arrival, const Strike& strike, float volts, StepRule rule) const {
    const float biasV = strike.chargeFc > 0 ? volts : model.vdd - volts;
    const float perVPs = 1 / (model.vdd * COLLECTION * model.tauPs), rate = biasV * perVPs;
    // The line goes on through zero bias: a kink there would throw Newton's step far off.
    const float inertia = rule.now + std::max(0.0f, rate), waiting = std::max(0.0f, arrival.perPs) / inertia;
    arrival.share += (waiting * rate - arrival.perPs) / rule.now;
    arrival.perPs = waiting * rate;
    arrival.perV = (strike.chargeFc > 0 ? 1 : -1) * perVPs * waiting / inertia;
  }

  // Solves a step without committing it, and returns its largest correction.
  float attemptStep(float stepPs, float ratio, StepRule rule) {
    float errorV = predictNets(stepPs, ratio);
    for (Net* net : live) {
      net->residualMa = net->history.currentTo(net->chargeAt(net->predictedV), rule);
      net->slopeMs = rule.now * (net->fixedFf + net->sleepingFf);
    }
    // The strike enters as the integral of its current, so that steps of any length deliver all of its charge.
    for (size_t i = 0; i < arrivals.size(); i++) {
      arrivals[i].share = freedShare(std::max(0.0, timePs + stepPs - experiment->strikes[i].startPs));
      arrivals[i].perPs = arrivals[i].history.currentTo(arrivals[i].share, rule);
    }

    for (size_t i = awake.size(); i-- > 0;) reduce(*awake[i], rule, ratio);
    for (Net* net : live) {
      if (net->isSource || net->isDriverAwake) continue;
      const float heldMa = net->holdMs * (net->predictedV - net->railV);
      net->correctionV = -(net->residualMa + heldMa) / (net->slopeMs + net->holdMs);
    }
    for (Cell* cell : awake) {
      const CellModel& type = *cell->equations.model;
      float* correctionV = cell->equations.correctionV.data();
      for (int pin = 0; pin < type.pinCount; pin++) correctionV[type.ownCount + pin] = cell->pins[pin]->correctionV;
      cell->equations.substitute();
      cell->output->correctionV = correctionV[0];
      if (std::isnan(correctionV[0])) return INFINITY;
      for (int node = 0; node < type.ownCount; node++)
        errorV = std::max(errorV, std::abs(correctionV[node]) * (type.isStageOutput[node] ? 1 : STACK_NODE_WEIGHT));
    }
    return errorV;
  }

  // Turns a cell, with all that loads its output, into a load on each of its pins.
  void reduce(Cell& cell, StepRule rule, float ratio) {
    CellEquations& equations = cell.equations;
    const CellModel& type = *equations.model;
    float* predictedV = equations.predictedV.data();
    predictedV[0] = cell.output->predictedV;
    for (int node = 1; node < type.ownCount; node++)
      predictedV[node] = cell.volts[node] + ratio * cell.lastChangeV[node];
    for (int pin = 0; pin < type.pinCount; pin++) predictedV[type.ownCount + pin] = cell.pins[pin]->predictedV;
    equations.assemble(model.axis, rule);
    equations.residualMa(0) += cell.output->residualMa;
    equations.slopeMs(0) += cell.output->slopeMs;
    for (size_t i = 0; cell.isStruck && i < arrivals.size(); i++) {
      const Strike& strike = experiment->strikes[i];
      if (strike.gate != cell.gate) continue;
      if (model.shape == StrikeShape::biasDependent) holdBack(arrivals[i], strike, predictedV[strike.node], rule);
      equations.residualMa(strike.node) += strike.chargeFc * arrivals[i].perPs;
      equations.slopeMs(strike.node) += strike.chargeFc * rule.now * arrivals[i].perV;
    }
    equations.eliminate();
    for (int pin = 0; pin < type.pinCount; pin++) {
      cell.pins[pin]->residualMa += equations.residualMa(type.ownCount + pin);
      cell.pins[pin]->slopeMs += equations.slopeMs(type.ownCount + pin);
    }
  }

  void acceptStep(float stepPs, StepRule rule) {
    for (Net* net : live) {
      const float volts = net->predictedV + net->correctionV, chargeFc = net->chargeAt(volts);
      if ((volts > model.vdd / 2) != (net->railV > 0)) recordCrossing(*net, volts, stepPs);
      net->lastChangeV = volts - net->volts;
      net->volts = volts;
      net->history.advance(chargeFc, rule);
    }
    timePs += stepPs;
    for (size_t i = 0; i < arrivals.size(); i++) {
      const Strike& strike = experiment->strikes[i];
      const Cell& cell = *cellOf[strike.gate];
      const float byCorrection = cell.isAwake ? arrivals[i].perV * cell.equations.correctionV[strike.node] : 0;
      arrivals[i].history.advance(arrivals[i].share + byCorrection, rule);
    }
    size_t kept = 0;
    for (Cell* cell : awake) {
      cell->equations.acceptStep(rule);
      for (size_t node = 1; node < cell->volts.size(); node++) {
        const float volts = cell->equations.predictedV[node] + cell->equations.correctionV[node];
        cell->lastChangeV[node] = volts - cell->volts[node];
        cell->volts[node] = volts;
      }
      if (!fallsAsleep(*cell, stepPs)) awake[kept++] = cell;
    }
    awake.resize(kept);
    recordProbes();
    kept = 0;
    for (Net* net : live) {
      net->isLive = net->awakeNeighbours > 0 || std::abs(net->volts - net->railV) > 0.1f * SETTLED * model.vdd;
      if (net->isLive) {
        live[kept++] = net;
        continue;
      }
      net->volts = net->railV;
      net->history.restAt(net->chargeAt(net->volts));
      net->lastChangeV = 0;
    }
    live.resize(kept);
  }

  // Finds the time on the parabola through the last three points.
  void recordCrossing(Net& net, float volts, float stepPs) {
    const float changeV = volts - net.volts;
    const float bendV = (changeV / stepPs - net.lastChangeV / lastStepPs) * stepPs * stepPs / (stepPs + lastStepPs);
    float part = (model.vdd / 2 - net.volts) / changeV;
    if (std::abs(bendV) < 0.5f * std::abs(changeV))
      part += bendV * part * (1 - part) / (changeV + bendV * (2 * part - 1));
    crossings.push_back(net.index);
    crossings.push_back(timePs + part * stepPs);
    net.railV = model.vdd - net.railV;
  }

  void recordProbes() {
    if (experiment->probes.empty()) return;
    trace.push_back(float(timePs));
    for (const Probe& probe : experiment->probes) {
      const int gate = probe.net - model.circuit.sourceCount;
      trace.push_back(probe.node == 0 ? touchNet(probe.net).volts : touchCell(gate).volts[probe.node]);
    }
  }
};
