// Turns the change of a charge over a time step into a current, by a blend of the trapezoidal rule and the
// second-order backward difference. It does not choose the step's length. Units are ps, V, fF, fC, mA and mS,
// which need no factors.
#pragma once
#include "simd.h"

BEGIN_INLINED

// A second-order rule for dq/dt: mostly the trapezoidal one, which is the more accurate, with enough of the
// backward difference to damp the ringing of stiff nodes.
struct StepRule {
  static constexpr float TRAPEZOIDAL = 0.8f;
  // `ratio` is this step over the one before.
  float stepPs, ratio, now, past;

  StepRule(float stepPs, float lastStepPs)
      : stepPs(stepPs),
        ratio(stepPs / lastStepPs),
        now((2 * TRAPEZOIDAL + (1 - TRAPEZOIDAL) * (1 + 2 * ratio) / (1 + ratio)) / stepPs),
        past((1 - TRAPEZOIDAL) * ratio * ratio / ((1 + ratio) * stepPs)) {}

  template <class Charge>
  Charge currentMa(Charge changeFc, Charge lastChangeFc, Charge lastCurrentMa) const {
    return now * changeFc - past * lastChangeFc - TRAPEZOIDAL * lastCurrentMa;
  }
};

END_INLINED
