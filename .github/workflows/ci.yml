name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  stage:
    strategy:
      fail-fast: false
      matrix:
        stage: [tests, lints, report, coq, package, wheel, pythons]
    runs-on: ubuntu-latest
    # The stages install Debian's packages, whose Coq is the version that the proofs use.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v7
      - run: apt-get update -qq && apt-get install -y -qq python3-venv
      - if: matrix.stage == 'pythons'
        uses: mamba-org/setup-micromamba@v3
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: .ci/run ${{ matrix.stage }}

  oldest-rust:
    runs-on: ubuntu-latest
    container: rust:1.89-bookworm
    steps:
      - uses: actions/checkout@v7
      - run: .ci/run tests

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip wheel . --wheel-dir dist
      - run: pip install --no-index --find-links dist storybound
      - run: python -c "import storybound; assert storybound.game(3, 0.5).agrees"
      - run: pip install pdoc && pdoc storybound -o dist/reference
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: dist
