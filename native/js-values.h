// Reads the kernels' arguments from JavaScript, and checks their kinds, sizes and ranges.
#pragma once
#include <napi.h>

#include <algorithm>
#include <cmath>

#include "circuit.h"
#include "simd.h"

using Napi::CallbackInfo;
using Napi::Object;
using JsValue = Napi::Value;

template <class T>
constexpr napi_typedarray_type ARRAY_TYPE = std::is_same_v<T, float>     ? napi_float32_array
                                            : std::is_same_v<T, double>  ? napi_float64_array
                                            : std::is_same_v<T, int32_t> ? napi_int32_array
                                                                         : napi_uint32_array;
constexpr size_t ANY_SIZE = SIZE_MAX;

template <class T>
Span<T> spanOf(JsValue value, size_t size = ANY_SIZE) {
  napi_typedarray_type type;
  size_t length;
  void* data;
  const bool isArray =
      napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) == napi_ok;
  require(isArray && type == ARRAY_TYPE<T>, "expected a typed array of another kind");
  require(size == ANY_SIZE || length == size, "an array has the wrong length");
  return {static_cast<T*>(data), length};
}

inline float positiveOf(JsValue value) {
  const float number = value.As<Napi::Number>().FloatValue();
  require(number > 0 && std::isfinite(number), "a number must be positive");
  return number;
}

inline int indexOf(JsValue value, size_t count) {
  const double index = value.As<Napi::Number>().DoubleValue();
  require(index >= 0 && index < double(count), "an index is out of range");
  return int(index);
}

template <class Visit>
void forEach(JsValue list, Visit visit) {
  const Napi::Array array = list.As<Napi::Array>();
  for (uint32_t i = 0, length = array.Length(); i < length; i++)
    visit(array.Get(i));
}

template <class T>
JsValue copyOf(Napi::Env env, const std::vector<T>& items) {
  auto array = Napi::TypedArrayOf<T>::New(env, items.size(), ARRAY_TYPE<T>);
  std::copy(items.begin(), items.end(), array.Data());
  return array;
}

inline InstructionSet instructionSetOf(JsValue value) {
  const std::vector<std::string> names = instructionSetNames();
  const std::string name = value.IsUndefined() ? names[0] : value.As<Napi::String>().Utf8Value();
  require(std::count(names.begin(), names.end(), name), "this processor lacks that instruction set");
  return name == "avx2" ? InstructionSet::avx2 : InstructionSet::portable;
}

// Keeps arrays alive for as long as a kernel points into them.
class HeldArrays {
 public:
  template <class T>
  Span<T> hold(JsValue value, size_t size = ANY_SIZE) {
    const Span<T> span = spanOf<T>(value, size);
    references.push_back(Napi::Persistent(value.As<Object>()));
    return span;
  }

  Circuit holdCircuit(Object circuit) {
    auto ints = [&](const char* key) { return hold<int32_t>(circuit.Get(key)); };
    return {indexOf(circuit.Get("sourceCount"), INT32_MAX / 2),
            ints("gateCell"),
            ints("pinStart"),
            ints("pinNet"),
            ints("readerStart"),
            ints("readerGate"),
            ints("endpointNet")};
  }

 private:
  std::vector<Napi::ObjectReference> references;
};
