// What the transient solver is given; simulate/transient/kernel.ts explains the fields.
#pragma once
#include "cell-model.h"

struct Strike {
  int gate, node;
  // Positive where the charge leaves the node.
  float chargeFc;
  double startPs;
};

// A waveform forced on a source net, in even samples from time 0. It ends at rest, unless the run has a set
// end.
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
  // A cell that stores a bit has no one state of rest, so gate 0 starts at these voltages and never sleeps.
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
  // The pins of the gates that read each net.
  std::vector<float> pinsFf;
  float vdd, tauPs, risePs;
  StrikeShape shape;
  // The correction that a step aims at, over VDD.
  float tolerance;
};
