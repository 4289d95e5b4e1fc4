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

defaults:
  run:
    working-directory: FOLDER

jobs:
  test:
    if: github.event_name == 'push' || github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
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
      - run: NIGHT
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: pending-traces-${{ matrix.part }}
          path: PENDING
