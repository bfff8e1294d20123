// Looks a transistor up in its table; electron/engine/cells/device-table.ts explains the layout.
#pragma once
#include <algorithm>

#include "circuit.h"
#include "simd.h"

// Where a voltage lies among the knots. Beyond the ends, `fraction` leaves 0 to 1 and so extrapolates.
struct AxisPoint {
  int knot;
  float fraction, perVolt;
};

// Evenly spaced knots across the supply, and wider ones on both sides of it.
struct VoltageAxis {
  int knotCount, outerCount;
  // The ends of the whole axis, and of its even part.
  float firstV, lastV, lowV, highV, innerPerVolt, outerPerVolt;

  AxisPoint locate(float volts) const {
    const float inside = std::min(std::max(volts, lowV), highV);
    const float position = outerCount + (inside - lowV) * innerPerVolt + (volts - inside) * outerPerVolt;
    // In this order of arguments, a NaN gives knot 0.
    const int knot = int(std::min(float(knotCount - 2), std::max(0.0f, position)));
    const bool isInner = knot >= outerCount && knot < knotCount - 1 - outerCount;
    return {knot, position - knot, isInner ? innerPerVolt : outerPerVolt};
  }
};

// The currents into drain, gate and source, then their charges.
union TerminalValues {
  Float8 all;
  struct {
    Float4 currentMa, chargeFc;
  } parts;
};

// A value, and its slopes by each terminal's voltage.
struct DevicePoint {
  TerminalValues value, byDrain, byGate, bySource;
};

struct DeviceTable {
  const Float8* knots;
  // If not, the source is on a rail and the table has one plane.
  bool hasFreeSource;

  DevicePoint lookUp(int knotCount, AxisPoint drain, AxisPoint gate, AxisPoint source) const {
    const Float8* corner = knots + gate.knot * knotCount + drain.knot;
    if (!hasFreeSource) return onPlane(corner, knotCount, drain, gate);
    const int planeSize = knotCount * knotCount;
    corner += source.knot * planeSize;
    DevicePoint point = onPlane(corner, knotCount, drain, gate);
    const DevicePoint above = onPlane(corner + planeSize, knotCount, drain, gate);
    const Float8 rise = above.value.all - point.value.all;
    point.value.all += source.fraction * rise;
    point.byDrain.all += source.fraction * (above.byDrain.all - point.byDrain.all);
    point.byGate.all += source.fraction * (above.byGate.all - point.byGate.all);
    point.bySource.all = source.perVolt * rise;
    return point;
  }

 private:
  static DevicePoint onPlane(const Float8* corner, int knotCount, AxisPoint drain, AxisPoint gate) {
    const Float8 lowRise = corner[1] - corner[0], highRise = corner[knotCount + 1] - corner[knotCount];
    const Float8 low = corner[0] + drain.fraction * lowRise;
    const Float8 gateRise = corner[knotCount] + drain.fraction * highRise - low;
    return {{low + gate.fraction * gateRise},
            {drain.perVolt * (lowRise + gate.fraction * (highRise - lowRise))},
            {gate.perVolt * gateRise},
            {Float8{}}};
  }
};
