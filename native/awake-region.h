// Keeps track of the part of the circuit that a transient run has disturbed. A cell is awake while its
// transistors are simulated, and a net is live while its voltage is. A cell wakes when a net on it leaves its
// rail, and sleeps again once it has settled. A sleeping cell is only a capacitance on its pins and a
// conductance on its output, so it passes on nothing smaller than the thresholds below.
#pragma once
#include <deque>

#include "cell-equations.h"
#include "experiment.h"

BEGIN_INLINED

class AwakeRegion {
 public:
  // Over VDD: how far a net moves before its readers wake, or is pushed before its driver does; and what is
  // at rest.
  static constexpr float WAKE_READERS = 0.05f, WAKE_DRIVER = 0.2f, SETTLED = 0.03f, RETIRED = 0.003f;

  struct Net {
    int index;
    // Empty unless the net is live. While it is, the place has the three numbers below.
    NetPlace place;
    float railV, capacitanceFf, holdMs;
    int sleepingReaders, awakeNeighbours;
    bool isSource, isForced, isDriverAwake;

    float volts() const { return place.group ? place[&NetGroup::volts] : railV; }
  };

  struct Cell {
    int gate;
    bool isAwake, isStruck;
    // The state that it last rested in.
    int state;
    Net *output, *pins[MAX_PINS];
    CellEquations equations;
  };

  LiveNets live;
  // In topological order.
  std::vector<Cell*> awake;

  explicit AwakeRegion(const TransientModel& model)
      : model(model), netOf(model.circuit.netCount()), cellOf(model.circuit.gateCount()) {}

  void start(const Experiment& given) {
    for (size_t i = 0; i < netsUsed; i++)
      netOf[netPool[i].index] = nullptr;
    for (size_t i = 0; i < cellsUsed; i++)
      cellOf[cellPool[i].gate] = nullptr;
    netsUsed = cellsUsed = 0;
    live.clear();
    awake.clear();
    experiment = &given;
  }

  bool restValue(int net) const {
    return experiment->values[size_t(net) * WORDS_PER_NET + experiment->lane / 32] >>
               (experiment->lane & 31) &
           1;
  }

  Net& net(int index) { return netOf[index] ? *netOf[index] : touchNet(index); }
  Cell& cell(int gate) { return cellOf[gate] ? *cellOf[gate] : touchCell(gate); }

  void force(Net& net) {
    net.isForced = true;
    join(net, 0, 1);
  }

  // For a cell that stores a bit.
  void startAt(Cell& cell, Span<float> ownV) {
    cell.equations.reset(modelOf(cell.gate), ownV.data);
    cell.output->railV = ownV[0] > model.vdd / 2 ? model.vdd : 0;
    makeLive(*cell.output);
    cell.output->place[&NetGroup::volts] = ownV[0];
  }

  template <class Set>
  void wake(Cell& cell, float lastStepPs) {
    if (cell.isAwake)
      return;
    const CellModel& type = modelOf(cell.gate);
    cell.isAwake = cell.output->isDriverAwake = true;
    cell.equations.output = join(*cell.output, type.outputFf[cell.state], lastStepPs);
    for (int pin = 0; pin < type.pinCount; pin++) {
      cell.pins[pin]->sleepingReaders--;
      cell.equations.pins[pin] = join(*cell.pins[pin], type.pinFf[pin], lastStepPs);
    }
    cell.equations.resume<Set>(model.axis, model.vdd, lastStepPs);
    auto isBefore = [](const Cell* a, const Cell* b) { return a->gate < b->gate; };
    awake.insert(std::lower_bound(awake.begin(), awake.end(), &cell, isBefore), &cell);
  }

  // The gates that a net wakes, at the voltage that it is about to have.
  void listDisturbed(const Net& net, std::vector<int>& gates) const {
    const float awayV = std::abs(net.place[&NetGroup::predictedV] - net.railV);
    if (awayV > WAKE_DRIVER * model.vdd && !net.isSource && !net.isDriverAwake)
      gates.push_back(net.index - model.circuit.sourceCount);
    for (int reader : model.circuit.readersOf(net.index))
      gates.push_back(reader);
  }

  // Whether the cell's stages are within `withinV` of the state that its pins imply. It sets `state` to that.
  bool agreesWithPins(const Cell& cell, float withinV, int& state) const {
    const CellModel& type = *cell.equations.model;
    state = 0;
    for (int pin = 0; pin < type.pinCount; pin++)
      state |= (cell.pins[pin]->railV > 0) << pin;
    for (int node = 0; node < type.ownCount; node++) {
      const float awayV = std::abs(cell.equations.voltsAt(node) - type.restV[state * type.ownCount + node]);
      if ((node == 0 || type.isStageOutput[node]) && awayV > withinV)
        return false;
    }
    return true;
  }

  // A cell may sleep in any static state, also a wrong one between the two edges of a wide pulse.
  // The caller takes it out of `awake`.
  void putToSleep(Cell& cell, int state, float stepPs) {
    const CellModel& type = *cell.equations.model;
    cell.isAwake = cell.output->isDriverAwake = false;
    cell.state = state;
    cell.output->holdMs = cell.output->place[&NetGroup::holdMs] = type.holdMs[state];
    leave(*cell.output, type.outputFf[state], stepPs);
    for (int pin = 0; pin < type.pinCount; pin++) {
      cell.pins[pin]->sleepingReaders++;
      leave(*cell.pins[pin], type.pinFf[pin], stepPs);
    }
  }

  void retire(Net& net) {
    live.remove(net.place);
    net.place = {};
  }

 private:
  const TransientModel& model;
  const Experiment* experiment = nullptr;
  // Only what a run touches has an entry, so that its cost does not grow with the circuit.
  std::vector<Net*> netOf;
  std::vector<Cell*> cellOf;
  std::deque<Net> netPool;
  std::deque<Cell> cellPool;
  size_t netsUsed = 0, cellsUsed = 0;

  const CellModel& modelOf(int gate) const { return model.cells[model.circuit.gateCell[gate]]; }

  int restState(int gate) const {
    int state = 0, pin = 0;
    for (int net : model.circuit.inputsOf(gate))
      state |= restValue(net) << pin++;
    return state;
  }

  __attribute__((noinline)) Net& touchNet(int index) {
    if (netsUsed == netPool.size())
      netPool.emplace_back();
    Net& net = *(netOf[index] = &netPool[netsUsed++]) = {};
    net.index = index;
    net.railV = restValue(index) ? model.vdd : 0;
    net.sleepingReaders = int(model.circuit.readersOf(index).size);
    const int driver = index - model.circuit.sourceCount;
    net.isSource = driver < 0;
    net.holdMs = -1;
    if (net.isSource)
      return net;
    const int state = restState(driver);
    net.holdMs = modelOf(driver).holdMs[state];
    net.capacitanceFf = model.fixedFf[index] + modelOf(driver).outputFf[state] + model.pinsFf[index];
    return net;
  }

  __attribute__((noinline)) Cell& touchCell(int gate) {
    if (cellsUsed == cellPool.size())
      cellPool.emplace_back();
    Cell& cell = *(cellOf[gate] = &cellPool[cellsUsed++]);
    const CellModel& type = modelOf(gate);
    cell.gate = gate;
    cell.isAwake = cell.isStruck = false;
    cell.state = restState(gate);
    cell.output = &net(model.circuit.sourceCount + gate);
    for (int pin = 0; pin < type.pinCount; pin++)
      cell.pins[pin] = &net(model.circuit.inputsOf(gate)[pin]);
    cell.equations.reset(type, &type.restV[cell.state * type.ownCount]);
    return cell;
  }

  void makeLive(Net& net) {
    if (!net.place.group)
      net.place = live.add(net.index, net.railV, net.capacitanceFf, net.holdMs);
  }

  // A neighbour that wakes takes its capacitance off the net, and one that falls asleep puts it back.
  __attribute__((noinline)) NetPlace join(Net& net, float sleepingFf, float stepPs) {
    makeLive(net);
    net.awakeNeighbours++;
    update(net, -sleepingFf, stepPs);
    return net.place;
  }

  __attribute__((noinline)) void leave(Net& net, float sleepingFf, float stepPs) {
    net.awakeNeighbours--;
    update(net, sleepingFf, stepPs);
  }

  void update(Net& net, float addedFf, float stepPs) {
    const NetPlace place = net.place;
    place[&NetGroup::capacitanceFf] = net.capacitanceFf += addedFf;
    place[&NetGroup::currentMa] += addedFf * place[&NetGroup::lastChangeV] / stepPs;
    const bool isDriven = net.isDriverAwake || net.isForced;
    const float wakeBeyond = isDriven       ? (net.sleepingReaders > 0 ? WAKE_READERS : INFINITY)
                             : net.isSource ? INFINITY
                                            : WAKE_DRIVER;
    place[&NetGroup::wakeBeyondV] = wakeBeyond * model.vdd;
    place[&NetGroup::retireWithinV] = net.awakeNeighbours > 0 ? -1 : RETIRED * model.vdd;
  }
};

END_INLINED
