# Checks the set on each push, and with new seeds each night. A night's findings are in its
# artifacts: put them in tests/corpus/pending, and go through them with `corpus review`.
name: sparsecheck

on:
  push:
  pull_request:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:

permissions:
  contents: read

env: # cargo
  # All that Cargo builds or installs is then in one folder, which is cached. # cargo
  CARGO_TARGET_DIR: /tmp/sparsecheck-target # cargo
 # cargo
defaults:
  run:
    working-directory: FOLDER

jobs:
  test:
    if: github.event_name == 'push' || github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - id: rust # cargo
        run: echo "version=$(rustc --version | cut -d' ' -f2)" >>"$GITHUB_OUTPUT" # cargo
      - uses: actions/cache@v5 # cargo
        with: # cargo
          path: | # cargo
            ~/.cargo/git # cargo
            ~/.cargo/registry # cargo
            ${{ env.CARGO_TARGET_DIR }} # cargo
          key: sparsecheck-${{ github.job }}-${{ steps.rust.outputs.version }}-${{ hashFiles('**/Cargo.lock', '.github/workflows/sparsecheck.yml') }} # cargo
          restore-keys: sparsecheck-${{ github.job }}-${{ steps.rust.outputs.version }}- # cargo
      # REPLACE, in both jobs: install what your set needs, and name your adapter if you renamed it.
      - run: TEST

  night:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        part: [1, 2, 3, 4]
    env:
      TIME: 30m
      # Each round takes the next seed, so the parts and the nights start a million apart.
      SEED: ${{ github.run_number }}${{ matrix.part }}000000
    steps:
      - uses: actions/checkout@v6
      - id: rust # cargo
        run: echo "version=$(rustc --version | cut -d' ' -f2)" >>"$GITHUB_OUTPUT" # cargo
      - uses: actions/cache@v5 # cargo
        with: # cargo
          path: | # cargo
            ~/.cargo/git # cargo
            ~/.cargo/registry # cargo
            ${{ env.CARGO_TARGET_DIR }} # cargo
          key: sparsecheck-${{ github.job }}-${{ steps.rust.outputs.version }}-${{ hashFiles('**/Cargo.lock', '.github/workflows/sparsecheck.yml') }} # cargo
          restore-keys: sparsecheck-${{ github.job }}-${{ steps.rust.outputs.version }}- # cargo
      # The fuzzer goes on from the inputs that it gathered the night before. # fuzzing
      - uses: actions/cache/restore@v5 # fuzzing
        with: # fuzzing
          path: CORPUS # fuzzing
          key: fuzz-corpus-${{ matrix.part }}-${{ github.run_id }} # fuzzing
          restore-keys: fuzz-corpus-${{ matrix.part }}- # fuzzing
      - run: NIGHT
      - uses: actions/cache/save@v5 # fuzzing
        if: always() # fuzzing
        with: # fuzzing
          path: CORPUS # fuzzing
          key: fuzz-corpus-${{ matrix.part }}-${{ github.run_id }} # fuzzing
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: pending-traces-${{ matrix.part }}
          path: PENDING
      - uses: actions/upload-artifact@v6 # fuzzing
        if: failure() # fuzzing
        with: # fuzzing
          name: fuzz-artifacts-${{ matrix.part }} # fuzzing
          path: ARTIFACTS # fuzzing
