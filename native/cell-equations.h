// Solves one awake cell's nodal equations over one time step. It linearizes Kirchhoff's current law at the
// predicted voltages, and eliminates the cell's own nodes by Gauss-Jordan, which leaves a load on each pin. A
// vector holds one term of the law for eight nodes. It takes a single Newton step, does not search for
// pivots, and leaves out the coupling between two pins.
#pragma once
#include "cell-model.h"
#include "live-nets.h"

BEGIN_INLINED

// A current drawn from an own node, and its slope by that node's voltage.
struct NodeLoad {
  int node;
  float currentMa, slopeMs;
};

class CellEquations {
 public:
  const CellModel* model = nullptr;
  NetPlace output, pins[MAX_PINS];

  // The own nodes keep their voltages while the cell sleeps.
  void reset(const CellModel& cell, const float* ownV) {
    model = &cell;
    groups.resize(cell.groupCount());
    lookups.resize(cell.stacked.size() + cell.railed.size());
    columns.resize(size_t(cell.groupCount()) * (cell.nodeCount() + cell.pinCount));
    for (Group& group : groups)
      *group.volts = Float8{};
    for (int node = 0; node < cell.ownCount; node++)
      groups[node / 8].volts[node % 8] = ownV[node];
  }

  float voltsAt(int node) const { return groups[node / 8].volts[node % 8]; }
  float lastChangeAt(int node) const { return groups[node / 8].lastChangeV[node % 8]; }
  float correctionAt(int node) const { return groups[node / 8].correctionV[node % 8]; }
  float predictedAt(int node, const StepRule& rule) const {
    return node == 0 ? output[&NetGroup::predictedV] : voltsAt(node) + rule.ratio * lastChangeAt(node);
  }

  // Gives the cell the past that its nets have: a jump in charge would defeat the choice of steps.
  template <class Set>
  void resume(const VoltageAxis& axis, float vdd, float lastStepPs) {
    const AnyShape shape(*model);
    for (Group& group : groups)
      *group.lastChangeV = Float8{};
    for (int pin = -1; pin < shape.pins; pin++) {
      const int node = pin < 0 ? 0 : shape.own + pin;
      groups[node / 8].volts[node % 8] = (pin < 0 ? output : pins[pin])[&NetGroup::volts];
      groups[node / 8].lastChangeV[node % 8] = (pin < 0 ? output : pins[pin])[&NetGroup::lastChangeV];
    }
    for (Group& group : groups)
      *group.predictedV = *group.volts;
    locate(shape, axis, vdd);
    Stamps<AnyShape> stamps;
    stamp<Set>(shape, axis.knotCount, stamps);
    for (int g = 0; g < shape.groups; g++) {
      Float8 changeFc = {};
      for (int node = 0; node < shape.nodes; node++)
        changeFc += groups[node / 8].perVolt[node % 8] * lastChangeAt(node) *
                    chargesOf(shape, stamps.slopes[node], g);
      *groups[g].chargeFc = chargesOf(shape, stamps.values, g);
      *groups[g].lastChangeFc = changeFc;
      *groups[g].currentMa = changeFc / lastStepPs;
    }
  }

  // All cells do this before any is reduced, which gives the tables' entries time to arrive.
  template <class Shape>
  void predict(Shape shape, const VoltageAxis& axis, float vdd, const StepRule& rule) {
    Group* const state = groups.data();
    for (int g = 0; g < shape.groups; g++) {
      Float8 volts = *state[g].volts + rule.ratio * *state[g].lastChangeV;
      if (g == 0)
        volts = select(isAt(0, 0), eightOf(output[&NetGroup::predictedV]), volts);
      for (int pin = 0; pin < shape.pins; pin++)
        volts = select(isAt(shape.own + pin, g), eightOf(pins[pin][&NetGroup::predictedV]), volts);
      *state[g].predictedV = volts;
    }
    locate(shape, axis, vdd);
  }

  // Turns the cell, with all that loads its output, into a load on each of its pins.
  template <class Set, class Shape>
  void reduce(Shape shape, const VoltageAxis& axis, const StepRule& rule, Span<NodeLoad> loads) {
    Group* const state = groups.data();
    Stamps<Shape> stamps;
    stamp<Set>(shape, axis.knotCount, stamps);

    // A column for each node's voltage, and then the residual.
    Float8 matrix[Shape::MAX_NODES + 1][Shape::MAX_GROUPS];
    Eight* const capacitances = columns.data();
    for (int g = 0; g < shape.groups; g++) {
      Group& group = state[g];
      const Float8 chargeFc = *group.nextFc = chargesOf(shape, stamps.values, g);
      Float8 residualMa = currentsOf(shape, stamps.values, g) +
                          rule.currentMa(chargeFc - *group.chargeFc, *group.lastChangeFc, *group.currentMa);
      const Float8 volts = *group.predictedV;
      const Float8 beyondV =
          *model->roles[g].isOwn * (volts - minOf(maxOf(volts, eightOf(axis.firstV)), eightOf(axis.lastV)));
      residualMa += CLAMP_MS * beyondV;
      Float8 diagonalMs = select(beyondV != 0, eightOf(CLAMP_MS), Float8{});
      for (const NodeLoad& load : loads) {
        residualMa += load.currentMa * unitAt(load.node, g);
        diagonalMs += load.slopeMs * unitAt(load.node, g);
      }
      matrix[shape.nodes][g] = residualMa + output[&NetGroup::residualMa] * unitAt(0, g);
      diagonalMs += output[&NetGroup::slopeMs] * unitAt(0, g);
#pragma GCC unroll 9
      for (int node = 0; node < shape.nodes; node++) {
        const float perVolt = state[node / 8].perVolt[node % 8];
        const Float8 capacitanceFf = perVolt * chargesOf(shape, stamps.slopes[node], g);
        *capacitances[node * shape.groups + g] = capacitanceFf;
        matrix[node][g] = perVolt * currentsOf(shape, stamps.slopes[node], g) + rule.now * capacitanceFf;
        if (node < shape.own)
          matrix[node][g] += diagonalMs * unitAt(node, g);
      }
    }
    eliminate(shape, matrix);

    Eight* const byPin = capacitances + shape.nodes * shape.groups;
    for (int g = 0; g < shape.groups; g++)
      *state[g].correctionV = -matrix[shape.nodes][g] * *model->roles[g].isOwn;
#pragma GCC unroll 4
    for (int pin = 0; pin < shape.pins; pin++) {
      const int node = shape.own + pin;
      pins[pin][&NetGroup::residualMa] += matrix[shape.nodes][node / 8][node % 8];
      pins[pin][&NetGroup::slopeMs] += matrix[node][node / 8][node % 8];
      for (int g = 0; g < shape.groups; g++)
        *byPin[pin * shape.groups + g] = unitAt(node, g) - matrix[node][g] * *model->roles[g].isOwn;
    }
  }

  // Finds the own nodes' corrections from the pins', and raises `errorV` to them. A NaN stays in `errorV`.
  template <class Shape>
  void substitute(Shape shape, Float8& errorV) {
    Group* const state = groups.data();
    const Eight *const capacitances = columns.data(), *const byPin =
                                                          capacitances + shape.nodes * shape.groups;
    for (int g = 0; g < shape.groups; g++) {
      Float8 correctionV = *state[g].correctionV;
      for (int pin = 0; pin < shape.pins; pin++)
        correctionV += pins[pin][&NetGroup::correctionV] * *byPin[pin * shape.groups + g];
      *state[g].correctionV = correctionV;
      // Without their signs, floats are in the order of their bits, with NaN last.
      const Int8 weighted = Int8(absOf(correctionV * *model->roles[g].errorWeight));
      errorV = Float8(weighted > Int8(errorV) ? weighted : Int8(errorV));
    }
    output[&NetGroup::correctionV] = state[0].correctionV[0];
    for (int g = 0; g < shape.groups; g++) {
      Float8 chargeFc = *state[g].nextFc;
      for (int node = 0; node < shape.nodes; node++)
        chargeFc += state[node / 8].correctionV[node % 8] * *capacitances[node * shape.groups + g];
      *state[g].nextFc = chargeFc;
    }
  }

  // Commits the step. Returns whether all digital nodes are within `settledV` of a rail, and all inner ones
  // are still.
  template <class Set>
  bool accept(const StepRule& rule, float vdd, float settledV, float stillV) {
    const CellModel::Roles* roles = model->roles.data();
    Int8 isMoving = {};
    for (Group& group : groups) {
      const Float8 volts = *group.predictedV + *group.correctionV, changeV = volts - *group.volts;
      const Float8 changeFc = *group.nextFc - *group.chargeFc;
      *group.volts = volts;
      *group.lastChangeV = changeV;
      *group.currentMa = rule.currentMa(changeFc, *group.lastChangeFc, *group.currentMa);
      *group.lastChangeFc = changeFc;
      *group.chargeFc = *group.nextFc;
      isMoving |= (minOf(absOf(volts), absOf(volts - vdd)) * *roles->isDigital > settledV) |
                  (absOf(changeV) * *roles->isInner > stillV);
      roles++;
    }
    return Set::bitsOf(isMoving) == 0;
  }

 private:
  // Tables extrapolate badly. A node gets past their ends only under tens of mA, and this holds it near them.
  static constexpr float CLAMP_MS = 2000;

  struct Group {
    Eight volts, lastChangeV, predictedV, correctionV, perVolt;
    // The charge that the transistors hold on each node, as much of its past as the rule needs, and where it
    // is going.
    Eight chargeFc, lastChangeFc, currentMa, nextFc;
  };
  std::vector<Group> groups;
  // Where each transistor is in its table: the stacked ones, then the others.
  struct Lookup {
    const LooseFloat8* corner;
    float drain, gate, source;
  };
  std::vector<Lookup> lookups;
  // The charges' slopes by each node's voltage; then the corrections' slopes by each pin's.
  std::vector<Eight> columns;

  // The transistors' sums, by block. Slopes are per knot; those by a rail's voltage are never read.
  template <class Shape>
  struct Stamps {
    Eight values[2 * Shape::MAX_GROUPS], slopes[8 * Shape::MAX_GROUPS + 2][2 * Shape::MAX_GROUPS];
  };

  static Int8 isAt(int node, int group) { return Int8{0, 1, 2, 3, 4, 5, 6, 7} == node - 8 * group; }
  static Float8 unitAt(int node, int group) { return select(isAt(node, group), eightOf(1), Float8{}); }
  template <class Shape>
  static Float8 currentsOf(Shape shape, const Eight* blocks, int g) {
    const Float8 upper = 2 * g + 1 < shape.blocks ? *blocks[2 * g + 1] : Float8{};
    return shuffled<0, 1, 2, 3, 8, 9, 10, 11>(*blocks[2 * g], upper);
  }
  template <class Shape>
  static Float8 chargesOf(Shape shape, const Eight* blocks, int g) {
    const Float8 upper = 2 * g + 1 < shape.blocks ? *blocks[2 * g + 1] : Float8{};
    return shuffled<4, 5, 6, 7, 12, 13, 14, 15>(*blocks[2 * g], upper);
  }

  // Finds the predicted voltages in the tables, and starts fetching those entries.
  template <class Shape>
  void locate(Shape shape, const VoltageAxis& axis, float vdd) {
    alignas(32) int32_t knots[8 * Shape::MAX_GROUPS + 8];
    alignas(32) float fractions[8 * Shape::MAX_GROUPS + 8];
    auto locateGroup = [&](int g, Float8 volts, Float8& perVolt) {
      axis.locate(volts, *reinterpret_cast<Int8*>(knots + 8 * g),
                  *reinterpret_cast<Float8*>(fractions + 8 * g), perVolt);
    };
    for (int g = 0; g < shape.groups; g++)
      locateGroup(g, *groups[g].predictedV, *groups[g].perVolt);
    if (Float8 unused; Shape::HAS_RAILS)
      locateGroup(shape.groups, Float8{0, vdd}, unused);
    const int count = axis.knotCount;
    auto fetchPlane = [&](const LooseFloat8* corner) {
      for (const LooseFloat8* row : {corner, corner + count}) {
        __builtin_prefetch(row);
        __builtin_prefetch(row + 1);
      }
    };
    Lookup* lookup = lookups.data();
    for (const CellModel::Transistor& t : model->stacked) {
      const LooseFloat8* corner =
          t.table + (knots[t.source] * count + knots[t.gate]) * count + knots[t.drain];
      *lookup++ = {corner, fractions[t.drain], fractions[t.gate], fractions[t.source]};
      fetchPlane(corner);
      fetchPlane(corner + count * count);
    }
    for (const CellModel::Transistor& t : model->railed) {
      const LooseFloat8* corner = t.table + knots[t.gate] * count + knots[t.drain];
      *lookup++ = {corner, fractions[t.drain], fractions[t.gate], 0};
      fetchPlane(corner);
    }
  }

  // Adds every transistor's table entries, as `locate` found them, to the sums.
  template <class Set, class Shape>
  void stamp(Shape shape, int knotCount, Stamps<Shape>& stamps) const {
    const Lookup* lookup = lookups.data();
    Float8 values[2 * Shape::MAX_GROUPS];
    for (int block = 0; block < shape.blocks; block++) {
      values[block] = Float8{};
#pragma GCC unroll 9
      for (int node = 0; node < shape.nodes; node++)
        *stamps.slopes[node][block] = Float8{};
      if (Shape::HAS_RAILS)
        *stamps.slopes[8 * shape.groups][block] = *stamps.slopes[8 * shape.groups + 1][block] = Float8{};
    }
    const CellModel::Routing* routing = nullptr;
    auto spread = [&](const CellModel::Transistor& t, const DevicePoint& point, bool isStacked) {
      Eight *const byDrain = stamps.slopes[t.drain], *const byGate = stamps.slopes[t.gate];
      Eight* const bySource = isStacked ? stamps.slopes[t.source] : nullptr;
      const float multiplier = t.multiplier;
      for (int block = 0; block < shape.blocks; block++, routing++) {
        const Int8 from = routing->from;
        auto routed = [&](const Float8& terminals) {
          Float8 onNodes;
          Set::shuffleHalves(terminals, from, onNodes);
          return multiplier * onNodes;
        };
        values[block] += routed(point.value);
        *byDrain[block] += routed(point.byDrain);
        *byGate[block] += routed(point.byGate);
        if (isStacked)
          *bySource[block] += routed(point.bySource);
      }
    };
    routing = model->stackedRoutings.data();
    for (const CellModel::Transistor& t : model->stacked) {
      spread(t, inSpace(lookup->corner, knotCount, lookup->drain, lookup->gate, lookup->source), true);
      lookup++;
    }
    routing = model->railedRoutings.data();
    for (const CellModel::Transistor& t : model->railed) {
      spread(t, onPlane(lookup->corner, knotCount, lookup->drain, lookup->gate), false);
      lookup++;
    }
    for (int block = 0; block < shape.blocks; block++)
      *stamps.values[block] = values[block];
  }

  // Gauss-Jordan on the own nodes. The output goes last, since only it waits for the cells that it drives.
  template <class Shape>
  static void eliminate(Shape shape, Float8 (&matrix)[Shape::MAX_NODES + 1][Shape::MAX_GROUPS]) {
#pragma GCC unroll 8
    for (int pivot = shape.own - 1; pivot >= 0; pivot--) {
      const float inverse = 1 / matrix[pivot][pivot / 8][pivot % 8];
      auto clear = [&](Float8* column) {
        const Float8 scaled = eightOf(column[pivot / 8][pivot % 8]) * inverse;
        for (int g = 0; g < shape.groups; g++)
          column[g] = select(isAt(pivot, g), scaled, column[g] - scaled * matrix[pivot][g]);
      };
#pragma GCC unroll 8
      for (int node = 0; node < pivot; node++)
        clear(matrix[node]);
#pragma GCC unroll 8
      for (int node = shape.own; node <= shape.nodes; node++)
        clear(matrix[node]);
    }
  }
};

END_INLINED
