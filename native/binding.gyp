{
  "targets": [
    {
      "target_name": "kernels",
      "sources": ["transient-kernel.cc", "logic-kernels.cc", "pulse-kernel.cc", "addon.cc"],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      # Cancelling a job ends its threads in mid-call, where an exception can no longer reach JavaScript.
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_ADDON_API_CPP_EXCEPTIONS_ALL", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-O3", "-fexceptions", "-fno-math-errno", "-ffp-contract=fast", "-Wno-psabi", "-Wno-ignored-attributes"],
      "xcode_settings": { "GCC_ENABLE_CPP_EXCEPTIONS": "YES", "GCC_OPTIMIZATION_LEVEL": "3" },
      "msbuild_toolset": "ClangCL",
      "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1 } }
    }
  ]
}
