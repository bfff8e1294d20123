// One cell's equations over one time step. Units are ps, V, fF, fC, mA and mS, which need no factors.
#pragma once
#include <cmath>
#include <vector>

#include "device-table.h"

constexpr int MAX_CELL_NODES = 64;

struct Transistor {
  int drain, gate, source;
  float multiplier;
  DeviceTable table;
};

// Nodes are numbered: the cell's own (its output first), its pins, ground, the supply.
struct CellModel {
  int ownCount, pinCount;
  std::vector<Transistor> transistors;
  Span<int32_t> isStageOutput;
  // For each state: every own node's voltage, and the conductance and capacitance that the output shows.
  Span<float> restV, holdMs, outputFf;
  Span<float> pinFf;

  int nodeCount() const { return ownCount + pinCount; }
  // A row has a column for each node, one that takes a rail's terms and is never read, and then the residual.
  int residualColumn() const { return nodeCount() + 1; }
  int rowLength() const { return (residualColumn() + 8) & ~7; }
};

// A second-order rule for dq/dt: mostly the trapezoidal one, which is the more accurate, with enough of the
// backward difference to damp the ringing of stiff nodes.
struct StepRule {
  static constexpr float TRAPEZOIDAL = 0.8f;
  float now, past;

  // `ratio` is this step over the one before.
  StepRule(float stepPs, float ratio)
      : now((2 * TRAPEZOIDAL + (1 - TRAPEZOIDAL) * (1 + 2 * ratio) / (1 + ratio)) / stepPs),
        past((1 - TRAPEZOIDAL) * ratio * ratio / ((1 + ratio) * stepPs)) {}
};

// A charge at the last accepted time, with as much of its past as the rule needs.
template <class Charge>
struct ChargeHistory {
  Charge chargeFc, lastChangeFc, currentMa;

  Charge currentTo(Charge nextFc, StepRule rule) const {
    return rule.now * (nextFc - chargeFc) - rule.past * lastChangeFc - StepRule::TRAPEZOIDAL * currentMa;
  }
  void advance(Charge nextFc, StepRule rule) { *this = {nextFc, nextFc - chargeFc, currentTo(nextFc, rule)}; }
  void restAt(Charge restFc) { *this = {restFc, Charge{}, Charge{}}; }
};

struct TransistorState {
  ChargeHistory<Float4> history;
  // The charges at the predicted voltages, and their slopes.
  Float4 predictedFc, byDrainFf, byGateFf, bySourceFf;
};

class CellEquations {
 public:
  const CellModel* model = nullptr;
  // Per node, rails included: the predicted voltage, and what solving adds to it.
  std::vector<float> predictedV, correctionV;

  void reset(const CellModel& cell, float vdd) {
    model = &cell;
    predictedV.assign(cell.nodeCount() + 2, 0.0f);
    predictedV.back() = vdd;
    correctionV.assign(cell.nodeCount() + 2, 0.0f);
    matrix.resize((cell.nodeCount() + 1) * cell.rowLength());
    states.resize(cell.transistors.size());
  }

  // Takes the cell to be at `predictedV`, having moved by `correctionV` in the last step.
  void resume(const VoltageAxis& axis, float lastStepPs) {
    forEachTransistor(axis, [&](const Transistor& transistor, TransistorState& state, const DevicePoint& point) {
      const Float4 changeFc = transistor.multiplier * (correctionV[transistor.drain] * point.byDrain.parts.chargeFc +
                                                       correctionV[transistor.gate] * point.byGate.parts.chargeFc +
                                                       correctionV[transistor.source] * point.bySource.parts.chargeFc);
      state.history = {transistor.multiplier * point.value.parts.chargeFc, changeFc, changeFc / lastStepPs};
    });
  }

  // Writes Kirchhoff's law for each node, linearised at `predictedV`.
  void assemble(const VoltageAxis& axis, StepRule rule) {
    const int length = model->rowLength(), rail = model->nodeCount(), last = model->residualColumn();
    float* rows = matrix.data();
    for (size_t i = 0; i < matrix.size(); i += 8) *reinterpret_cast<Float8*>(rows + i) = Float8{};
    forEachTransistor(axis, [&](const Transistor& transistor, TransistorState& state, const DevicePoint& point) {
      const float scale = transistor.multiplier;
      auto slopeOf = [&](const TerminalValues& slopes, Float4& capacitanceFf) {
        capacitanceFf = scale * slopes.parts.chargeFc;
        return scale * slopes.parts.currentMa + rule.now * capacitanceFf;
      };
      state.predictedFc = scale * point.value.parts.chargeFc;
      const Float4 residual = scale * point.value.parts.currentMa + state.history.currentTo(state.predictedFc, rule);
      const Float4 byDrain = slopeOf(point.byDrain, state.byDrainFf), byGate = slopeOf(point.byGate, state.byGateFf);
      const Float4 bySource = slopeOf(point.bySource, state.bySourceFf);
      const int drain = std::min(transistor.drain, rail), gate = std::min(transistor.gate, rail);
      auto stamp = [&](int node, int terminal, bool withSource) {
        float* row = rows + node * length;
        row[drain] += byDrain[terminal];
        row[gate] += byGate[terminal];
        if (withSource) row[transistor.source] += bySource[terminal];
        row[last] += residual[terminal];
      };
      if (transistor.table.hasFreeSource) {
        stamp(drain, 0, true), stamp(gate, 1, true), stamp(transistor.source, 2, true);
      } else {
        stamp(drain, 0, false), stamp(gate, 1, false);
      }
    });
    for (int node = 0; node < model->ownCount; node++) {
      const float beyondV = predictedV[node] - std::min(std::max(predictedV[node], axis.firstV), axis.lastV);
      if (beyondV == 0) continue;
      residualMa(node) += CLAMP_MS * beyondV;
      slopeMs(node) += CLAMP_MS;
    }
  }

  // The current that leaves a node at the predicted voltages, and its slope by that node's voltage.
  float& residualMa(int node) { return matrix[node * model->rowLength() + model->residualColumn()]; }
  float& slopeMs(int node) { return matrix[node * model->rowLength() + node]; }

  // Eliminates the own nodes, which leaves in each pin's row the load that the whole cell puts on its net.
  void eliminate() {
    const int length = model->rowLength(), nodeCount = model->nodeCount();
    for (int pivot = 0; pivot < model->ownCount; pivot++) {
      const float* pivotRow = &matrix[pivot * length];
      const float inverse = 1 / pivotRow[pivot];
      for (int node = pivot + 1; node < nodeCount; node++) {
        float* row = &matrix[node * length];
        if (row[pivot] == 0) continue;
        const float factor = row[pivot] * inverse;
        for (int i = pivot & ~7; i < length; i += 8)
          *reinterpret_cast<Float8*>(row + i) -= factor * *reinterpret_cast<const Float8*>(pivotRow + i);
      }
    }
  }

  // Finds the own nodes' corrections from the pins'.
  void substitute() {
    const int nodeCount = model->nodeCount();
    for (int node = model->ownCount - 1; node >= 0; node--) {
      const float* row = &matrix[node * model->rowLength()];
      float current = row[model->residualColumn()];
      for (int other = nodeCount - 1; other > node; other--) current += row[other] * correctionV[other];
      correctionV[node] = current * (-1 / row[node]);
    }
  }

  void acceptStep(StepRule rule) {
    for (size_t i = 0; i < states.size(); i++) {
      const Transistor& transistor = model->transistors[i];
      TransistorState& state = states[i];
      const Float4 charge = state.predictedFc + correctionV[transistor.drain] * state.byDrainFf +
                            correctionV[transistor.gate] * state.byGateFf +
                            correctionV[transistor.source] * state.bySourceFf;
      state.history.advance(charge, rule);
    }
  }

 private:
  // Tables extrapolate badly. A node gets past their ends only under tens of mA, and this holds it near them.
  static constexpr float CLAMP_MS = 2000;
  std::vector<float> matrix;
  std::vector<TransistorState> states;

  template <class Visit>
  void forEachTransistor(const VoltageAxis& axis, Visit visit) {
    AxisPoint points[MAX_CELL_NODES];
    for (size_t node = 0; node < predictedV.size(); node++) points[node] = axis.locate(predictedV[node]);
    TransistorState* state = states.data();
    for (const Transistor& t : model->transistors)
      visit(t, *state++, t.table.lookUp(axis.knotCount, points[t.drain], points[t.gate], points[t.source]));
  }
};
