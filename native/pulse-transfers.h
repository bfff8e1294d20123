// Moves pulse descriptors through one arc of a cell, for the method of Rao et al. (2007). The pulses lie on a
// grid of widths and heights, which pulse-grid.ts explains, and what comes out is interpolated between two
// loads and between four grid points. It takes one pin at a time, so pulses that meet at a gate do not
// interact.
#pragma once
#include <algorithm>
#include <cstring>

#include "simd.h"

BEGIN_INLINED

// Where each pulse on a pin comes out, at one load.
class PulseTransfers {
 public:
  static constexpr int WIDTHS = 21, HEIGHTS = 7, CATEGORIES = 3;
  static constexpr int PER_KIND = WIDTHS * HEIGHTS, PER_VALUE = CATEGORIES * PER_KIND;
  // A width and a height for each pulse.
  static constexpr int ROW = 2 * PER_VALUE;

  // `rows` has the lighter load's and then the heavier one's. A pulse advances by `stages` categories.
  PulseTransfers(const float* rows, float fraction, int stages) : stages(stages) {
    constexpr float W = WIDTHS - 2, H = HEIGHTS - 2;
    for (int first = 0; first < ROW; first += 8) {
      const int i = std::min(first, ROW - 8);
      const Float8 light = *reinterpret_cast<const LooseFloat8*>(rows + i);
      const Float8 place = light + fraction * (*reinterpret_cast<const LooseFloat8*>(rows + ROW + i) - light);
      // In this order of arguments, a NaN gives 0.
      const Int8 knot =
          __builtin_convertvector(minOf(maxOf(place, Float8{}), Float8{W, H, W, H, W, H, W, H}), Int8);
      *reinterpret_cast<LooseFloat8*>(parts + i) = place - __builtin_convertvector(knot, Float8);
      const Int8 offset = knot * Int8{1, WIDTHS, 1, WIDTHS, 1, WIDTHS, 1, WIDTHS};
      std::memcpy(offsets + i, &offset, sizeof offset);
    }
  }

  // Adds to each pulse on the pin the expected errors of what comes out: two floats, both 0 for a pulse that
  // has died.
  void pull(const float* output, float weight, float* input) const {
    forEachPulse([&](int pulse, int at, float across, float up) {
      const Float4 lower = *reinterpret_cast<const Float4*>(output + 2 * at);
      const Float4 both = lower + up * (*reinterpret_cast<const Float4*>(output + 2 * (at + WIDTHS)) - lower);
      const Float4 errors = both + across * (shuffled<2, 3, 2, 3>(both, both) - both);
      *reinterpret_cast<Float2*>(input + 2 * pulse) += weight * Float2{errors[0], errors[1]};
    });
  }

  // Shares each rate on the pin among the four pulses around what comes out. Pulses that die are dropped.
  void push(const float* input, float weight, float* output) const {
    forEachPulse([&](int pulse, int at, float across, float up) {
      if (input[pulse] == 0 || (across == 0 && at % WIDTHS == 0))
        return;
      const float rate = weight * input[pulse], upper = rate * up, lower = rate - upper;
      output[at] += lower * (1 - across);
      output[at + WIDTHS] += upper * (1 - across);
      output[at + 1] += lower * across;
      output[at + WIDTHS + 1] += upper * across;
    });
  }

 private:
  int stages;
  float parts[ROW];
  int32_t offsets[ROW];

  template <class Visit>
  void forEachPulse(Visit visit) const {
    for (int category = 0, pulse = 0; category < CATEGORIES; category++) {
      const int first = std::min(category + stages, CATEGORIES - 1) * PER_KIND;
      for (const int end = pulse + PER_KIND; pulse < end; pulse++)
        visit(pulse, first + offsets[2 * pulse] + offsets[2 * pulse + 1], parts[2 * pulse],
              parts[2 * pulse + 1]);
    }
  }
};

END_INLINED
