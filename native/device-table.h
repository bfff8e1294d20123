// Looks up a transistor's currents and charges, and their slopes, by linear interpolation along each axis of
// its table. Beyond the ends of an axis it extrapolates. It evaluates no device model: the tables are
// measured beforehand, and device-table.ts explains their layout.
#pragma once
#include "circuit.h"
#include "simd.h"

BEGIN_INLINED

// Evenly spaced knots across the supply, and wider ones on both sides of it.
struct VoltageAxis {
  int knotCount, outerCount;
  // The ends of the whole axis, and of its even part.
  float firstV, lastV, lowV, highV, innerPerVolt, outerPerVolt;

  // Where eight voltages lie among the knots. Beyond the ends, `fraction` leaves 0 to 1 and so extrapolates.
  void locate(Float8 volts, Int8& knot, Float8& fraction, Float8& perVolt) const {
    const Float8 inside = minOf(maxOf(volts, eightOf(lowV)), eightOf(highV));
    const Float8 position =
        float(outerCount) + (inside - lowV) * innerPerVolt + (volts - inside) * outerPerVolt;
    // In this order of arguments, a NaN gives knot 0.
    knot = __builtin_convertvector(minOf(maxOf(position, Float8{}), eightOf(float(knotCount - 2))), Int8);
    fraction = position - __builtin_convertvector(knot, Float8);
    const Int8 isInner = (knot >= outerCount) & (knot < knotCount - 1 - outerCount);
    perVolt = select(isInner, eightOf(innerPerVolt), eightOf(outerPerVolt));
  }
};

// The currents into drain, gate and source, and a zero; then their charges, and a zero. Slopes are per knot.
struct DevicePoint {
  Float8 value, byDrain, byGate, bySource;
};

// Between the four entries from `corner`.
inline DevicePoint onPlane(const LooseFloat8* corner, int knotCount, float drain, float gate) {
  const Float8 lowRise = corner[1] - corner[0], highRise = corner[knotCount + 1] - corner[knotCount];
  const Float8 low = corner[0] + drain * lowRise;
  const Float8 gateRise = corner[knotCount] + drain * highRise - low;
  return {low + gate * gateRise, lowRise + gate * (highRise - lowRise), gateRise, Float8{}};
}

// Between the eight entries from `corner`.
inline DevicePoint inSpace(const LooseFloat8* corner, int knotCount, float drain, float gate, float source) {
  const DevicePoint below = onPlane(corner, knotCount, drain, gate);
  const DevicePoint above = onPlane(corner + knotCount * knotCount, knotCount, drain, gate);
  const Float8 rise = above.value - below.value;
  return {below.value + source * rise, below.byDrain + source * (above.byDrain - below.byDrain),
          below.byGate + source * (above.byGate - below.byGate), rise};
}

END_INLINED
