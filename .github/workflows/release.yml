# Builds a wheel for each system, and one npm package that has the command for all of them.
# They are kept as the run's artifacts. Nothing is sent to a registry.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        # `system` is Node.js's name for it.
        include:
          - { runner: ubuntu-latest, system: linux-x64 }
          - { runner: macos-latest, system: darwin-arm64 }
          - { runner: windows-latest, system: win32-x64 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out wheels
          manylinux: auto
      - name: Take the command out of the wheel
        run: |
          python -m zipfile --extract wheels/*.whl unpacked
          mkdir commands
          cp -r unpacked/*.data/scripts commands/${{ matrix.system }}
      - name: Check a set with the installed wheel
        run: |
          python -m pip install wheels/*.whl pytest
          cd "$RUNNER_TEMP"
          sparsecheck init python
          python -m pytest tests
      - uses: actions/upload-artifact@v6
        with:
          name: wheel-${{ matrix.system }}
          path: wheels
      - uses: actions/upload-artifact@v6
        with:
          name: command-${{ matrix.system }}
          path: commands

  npm:
    needs: wheel
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          pattern: command-*
          merge-multiple: true
          path: commands
      - name: Pack
        run: |
          # An artifact loses its permissions.
          chmod +x commands/*/*
          SPARSECHECK_PREBUILT=$PWD/commands npm pack ./frontends/javascript
      - uses: actions/upload-artifact@v6
        with:
          name: npm
          path: sparsecheck-*.tgz

  try-npm:
    needs: npm
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: npm
      - name: Check a set with the installed package
        run: |
          npm init --yes
          npm install ./sparsecheck-*.tgz
          npx --no-install sparsecheck init javascript
          node --test adapter.test.mjs
