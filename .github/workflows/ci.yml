name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: cargo fmt --all --check
      - run: scripts/test --python
      - run: scripts/web clippy
      - run: cargo clippy --locked --workspace --all-targets -- -D warnings
      - run: cargo clippy --locked --all-targets --no-default-features -- -D warnings

  # These runners have a paravirtual Metal device and Direct3D's software adapter.
  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, install: brew install ffmpeg }
          - { os: windows-latest, install: choco install ffmpeg -y }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: ${{ matrix.install }}
      - run: cargo test --release --locked
      - run: cargo run --release --locked -- check
