// The Node-API bindings of the descriptors' inner loops.
#include "js-values.h"
#include "pulse-transfers.h"

namespace {

class PulseKernel : public Napi::ObjectWrap<PulseKernel> {
 public:
  explicit PulseKernel(const CallbackInfo& info) : ObjectWrap(info), set(instructionSetOf(info[0])) {}

  void pull(const CallbackInfo& info) {
    const Call call = callOf(info, 2);
    runWith(set, [&]() INLINED {
      PulseTransfers(call.rows, call.fraction, call.stages).pull(call.output, call.weight, call.input);
    });
  }

  void push(const CallbackInfo& info) {
    const Call call = callOf(info, 1);
    runWith(set, [&]() INLINED {
      PulseTransfers(call.rows, call.fraction, call.stages).push(call.input, call.weight, call.output);
    });
  }

 private:
  InstructionSet set;

  struct Call {
    const float* rows;
    float fraction;
    int stages;
    float *input, *output, weight;
  };

  static Call callOf(const CallbackInfo& info, size_t floatsPerPulse) {
    const Span<float> transfers = spanOf<float>(info[0]);
    const size_t first = indexOf(info[1], transfers.size),
                 perValue = floatsPerPulse * PulseTransfers::PER_VALUE;
    require(first + 2 * PulseTransfers::ROW <= transfers.size, "an index is out of range");
    auto pulsesAt = [&](int argument) {
      const Span<float> pulses = spanOf<float>(info[argument]);
      require(pulses.size >= 2 * perValue, "an array has the wrong length");
      return pulses.data + perValue * indexOf(info[argument + 1], 2);
    };
    return {transfers.data + first,
            info[2].As<Napi::Number>().FloatValue(),
            indexOf(info[3], PulseTransfers::CATEGORIES),
            pulsesAt(4),
            pulsesAt(6),
            info[8].As<Napi::Number>().FloatValue()};
  }
};

}  // namespace

void exportPulseKernel(Napi::Env env, Object exports) {
  exports.Set("PulseKernel",
              PulseKernel::DefineClass(env, "PulseKernel",
                                       {PulseKernel::InstanceMethod("pull", &PulseKernel::pull),
                                        PulseKernel::InstanceMethod("push", &PulseKernel::push)}));
}
