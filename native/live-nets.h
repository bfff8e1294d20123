// Holds the voltages of the nets that are moving or that touch an awake cell, eight to a vector, and advances
// them by one time step. A net is one capacitance to ground. It has no resistance, and no coupling to other
// nets.
#pragma once
#include <cmath>
#include <memory>

#include "simd.h"
#include "step-rule.h"

BEGIN_INLINED

// A sleeping neighbour acts on a net as a capacitance, and a sleeping driver as a conductance to its rail
// too.
struct NetGroup {
  Eight volts, lastChangeV, railV;
  Eight capacitanceFf, currentMa;
  // Negative where the voltage is given: on a source, and in a free place.
  Eight holdMs;
  Eight predictedV, correctionV, residualMa, slopeMs;
  // How far from its rail a net wakes a neighbour, and how near to it the net is let go.
  Eight wakeBeyondV, retireWithinV;
  int nets[8];
};

struct NetPlace {
  NetGroup* group = nullptr;
  int lane = 0;

  float& operator[](Eight NetGroup::*field) const { return (group->*field)[lane]; }
};

class LiveNets {
 public:
  void clear() {
    used = 0;
    vacant.clear();
  }

  NetPlace add(int net, float railV, float capacitanceFf, float holdMs) {
    if (vacant.empty()) {
      if (used == groups.size())
        groups.push_back(std::make_unique<NetGroup>());
      for (int lane = 8; lane-- > 0;)
        remove({groups[used].get(), lane});
      used++;
    }
    const NetPlace place = vacant.back();
    vacant.pop_back();
    place.group->nets[place.lane] = net;
    place[&NetGroup::volts] = place[&NetGroup::predictedV] = place[&NetGroup::railV] = railV;
    place[&NetGroup::capacitanceFf] = capacitanceFf;
    place[&NetGroup::holdMs] = holdMs;
    return place;
  }

  void remove(NetPlace place) {
    NetGroup& group = *place.group;
    const int i = place.lane;
    group.volts[i] = group.lastChangeV[i] = group.railV[i] = group.predictedV[i] = 0;
    group.capacitanceFf[i] = group.currentMa[i] = 0;
    group.holdMs[i] = group.retireWithinV[i] = -1;
    group.wakeBeyondV[i] = INFINITY;
    vacant.push_back(place);
  }

  void predict(const StepRule& rule) {
    forEachGroup([&](NetGroup& net) { *net.predictedV = *net.volts + rule.ratio * *net.lastChangeV; });
  }

  // Starts each net's equation with its own capacitance. The cells then add their loads.
  void assemble(const StepRule& rule) {
    forEachGroup([&](NetGroup& net) {
      *net.residualMa = currentTo(net, *net.predictedV - *net.volts, rule);
      *net.slopeMs = rule.now * *net.capacitanceFf;
    });
  }

  // As if every driver slept. One that is awake then writes its own.
  void correctHeld() {
    forEachGroup([](NetGroup& net) {
      const Float8 heldMa = *net.holdMs * (*net.predictedV - *net.railV);
      *net.correctionV =
          select(*net.holdMs < 0, Float8{}, -(*net.residualMa + heldMa) / (*net.slopeMs + *net.holdMs));
    });
  }

  void accept(const StepRule& rule) {
    forEachGroup([&](NetGroup& net) {
      const Float8 volts = *net.predictedV + *net.correctionV;
      *net.currentMa = currentTo(net, volts - *net.volts, rule);
      *net.lastChangeV = volts - *net.volts;
      *net.volts = volts;
    });
  }

  // Visits the nets for which `test` of their group holds. `visit` may add and remove nets.
  template <class Set, class Test, class Visit>
  void forEachWhere(Test test, Visit visit) {
    forEachGroup([&](NetGroup& group) {
      for (unsigned bits = Set::bitsOf(test(group)); bits; bits &= bits - 1)
        visit(group.nets[__builtin_ctz(bits)]);
    });
  }

 private:
  // A group never moves, so that cells can point at their nets.
  std::vector<std::unique_ptr<NetGroup>> groups;
  size_t used = 0;
  std::vector<NetPlace> vacant;

  template <class Visit>
  void forEachGroup(Visit visit) {
    for (size_t i = 0; i < used; i++)
      visit(*groups[i]);
  }

  static Float8 currentTo(const NetGroup& net, Float8 changeV, const StepRule& rule) {
    return rule.currentMa(*net.capacitanceFf * changeV, *net.capacitanceFf * *net.lastChangeV,
                          *net.currentMa);
  }
};

END_INLINED
