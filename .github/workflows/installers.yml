name: Installers

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    # The native kernels are compiled for the machine that packs them.
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, setscope: release/linux-unpacked/setscope }
          - { os: macos-latest, setscope: release/mac-arm64/SETscope.app/Contents/Resources/bin/setscope }
          - { os: windows-2022, setscope: release/win-unpacked/bin/setscope.cmd }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      # A deb must name a home page.
      - run: npm run installers -- "--config.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Analyse an example with the packaged command line
        run: ${{ matrix.setscope }} analyze resources/examples/multiplier.v
      - uses: actions/upload-artifact@v4
        with:
          name: setscope-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
