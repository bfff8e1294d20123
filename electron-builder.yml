appId: org.setscope.app
productName: SETscope
directories:
  output: release
  buildResources: resources/icons
# The service is a plain Node program with worker threads and native addons, none of which can load from an archive.
asar: false
# Both addons use Node-API, so they need no build for Electron.
npmRebuild: false
files:
  - bin/**
  - dist/**
  - resources/**
  - native/build/Release/kernels.node
  - '!node_modules/node{,/**}'
  - '!node_modules/eecircuit-engine/dist/*.umd.js'
  - '!node_modules/better-sqlite3/{deps,src}/**'
linux:
  target: dir
  executableName: setscope
  category: Science
