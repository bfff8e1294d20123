// Computes the current that each strike draws over a time step, for the square-root, double-exponential and
// bias-dependent shapes. strike-current.ts has their formulas. The charge and the struck node are
// given: there is no model of the particle's track or of charge sharing.
#pragma once
#include "cell-equations.h"
#include "experiment.h"

BEGIN_INLINED

// A strike enters as the integral of its current, so that steps of any length deliver all of its charge.
class StrikeCurrents {
 public:
  double lastStartPs = 0;

  explicit StrikeCurrents(const TransientModel& model) : model(model) {}

  void start(const std::vector<Strike>& strikes) {
    arrivals.clear();
    lastStartPs = 0;
    for (const Strike& strike : strikes) {
      arrivals.push_back({strike});
      lastStartPs = std::max(lastStartPs, strike.startPs);
    }
  }

  // The step that ends at `endPs`.
  void attempt(double endPs, const StepRule& rule) {
    for (Arrival& arrival : arrivals) {
      arrival.nextShare = freedShare(std::max(0.0, endPs - arrival.strike.startPs));
      arrival.nextPerPs =
          rule.currentMa(arrival.nextShare - arrival.share, arrival.lastChange, arrival.perPs);
      arrival.perV = 0;
    }
  }

  Span<NodeLoad> loadsOn(int gate, const CellEquations& cell, const StepRule& rule) {
    loads.clear();
    for (Arrival& arrival : arrivals) {
      const Strike& strike = arrival.strike;
      if (strike.gate != gate)
        continue;
      arrival.cell = &cell;
      if (model.shape == StrikeShape::biasDependent)
        holdBack(arrival, cell.predictedAt(strike.node, rule), rule);
      loads.push_back(
          {strike.node, strike.chargeFc * arrival.nextPerPs, strike.chargeFc * rule.now * arrival.perV});
    }
    return {loads.data(), loads.size()};
  }

  void accept(const StepRule& rule) {
    for (Arrival& arrival : arrivals) {
      if (arrival.perV != 0)
        arrival.nextShare += arrival.perV * arrival.cell->correctionAt(arrival.strike.node);
      arrival.perPs = rule.currentMa(arrival.nextShare - arrival.share, arrival.lastChange, arrival.perPs);
      arrival.lastChange = arrival.nextShare - arrival.share;
      arrival.share = arrival.nextShare;
    }
  }

 private:
  // Over tau: how fast a bias-dependent strike's charge is collected under the full supply.
  static constexpr float COLLECTION = 0.1f;
  // Over tau: by then a float no longer tells the share from 1.
  static constexpr double SPENT_AGE = 25;

  // The share of a strike's charge that has arrived and its rate, now and by the end of the step.
  // Under a bias-dependent shape the latter change with the struck node's voltage, by `perV`.
  struct Arrival {
    Strike strike;
    const CellEquations* cell = nullptr;
    float share = 0, lastChange = 0, perPs = 0, nextShare = 0, nextPerPs = 0, perV = 0;
  };
  const TransientModel& model;
  std::vector<Arrival> arrivals;
  std::vector<NodeLoad> loads;

  float freedShare(double agePs) const {
    const double age = agePs / model.tauPs, tauPs = model.tauPs, risePs = model.risePs;
    if (age > SPENT_AGE)
      return 1;
    if (model.shape == StrikeShape::doubleExponential)
      return float(1 - (tauPs * std::exp(-age) - risePs * std::exp(-agePs / risePs)) / (tauPs - risePs));
    constexpr double TWO_OVER_ROOT_PI = 1.1283791670955126;
    return float(std::erf(std::sqrt(age)) - TWO_OVER_ROOT_PI * std::sqrt(age) * std::exp(-age));
  }

  // The charge that has been freed waits, and is collected at a rate that falls with the junction's reverse
  // bias.
  void holdBack(Arrival& arrival, float volts, const StepRule& rule) const {
    const bool leaves = arrival.strike.chargeFc > 0;
    const float perVPs = 1 / (model.vdd * COLLECTION * model.tauPs),
                rate = (leaves ? volts : model.vdd - volts) * perVPs;
    // The line goes on through zero bias: a kink there would throw Newton's step far off.
    const float inertia = rule.now + std::max(0.0f, rate),
                waiting = std::max(0.0f, arrival.nextPerPs) / inertia;
    arrival.nextShare += (waiting * rate - arrival.nextPerPs) / rule.now;
    arrival.nextPerPs = waiting * rate;
    arrival.perV = (leaves ? 1 : -1) * perVPs * waiting / inertia;
  }
};

END_INLINED
