// The addon's exports, which base/kernels.ts loads. Every kernel checks all that it is given.
#include "js-values.h"

void exportLogicKernels(Napi::Env env, Object exports);
void exportPulseKernel(Napi::Env env, Object exports);
void exportTransientKernel(Napi::Env env, Object exports);

static Object init(Napi::Env env, Object exports) {
  exportLogicKernels(env, exports);
  exportPulseKernel(env, exports);
  exportTransientKernel(env, exports);
  exports.Set("wordsBeforeLine", Napi::Function::New(env, [](const CallbackInfo& info) {
                constexpr uintptr_t CACHE_LINE = 64;
                return Napi::Number::New(info.Env(),
                                         double(-uintptr_t(spanOf<uint32_t>(info[0]).data) % CACHE_LINE / 4));
              }));
  Napi::Array names = Napi::Array::New(env);
  for (const std::string& name : instructionSetNames())
    names.Set(names.Length(), name);
  exports.Set("instructionSets", names);
  return exports;
}

NODE_API_MODULE(kernels, init)
