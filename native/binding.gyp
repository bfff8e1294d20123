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
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_OPTIMIZATION_LEVEL": "3",
        "OTHER_CPLUSPLUSFLAGS": ["-ffp-contract=fast", "-Wno-psabi", "-Wno-ignored-attributes"]
      },
      # MSVC has no vector extensions.
      "msbuild_toolset": "ClangCL",
      "msvs_settings": {
        "VCCLCompilerTool": {
          "ExceptionHandling": 1,
          "AdditionalOptions": ["/clang:-O3", "/clang:-fno-math-errno", "/clang:-ffp-contract=fast", "-Wno-psabi", "-Wno-ignored-attributes"]
        }
      },
      "conditions": [
        # Node's own settings turn the standard library's exceptions off.
        ["OS=='win'", { "defines!": ["_HAS_EXCEPTIONS=0"], "defines": ["_HAS_EXCEPTIONS=1"] }],
        # __builtin_cpu_supports is in clang's runtime, which MSBuild does not link by itself.
        ["OS=='win' and target_arch=='x64'", {
          "libraries": ["-lclang_rt.builtins-x86_64.lib"],
          "msvs_settings": {
            "VCLinkerTool": { "AdditionalLibraryDirectories": ["$(LLVMInstallDir)/lib/clang/$(LLVMToolsVersion)/lib/windows"] }
          }
        }]
      ]
    }
  ]
}
