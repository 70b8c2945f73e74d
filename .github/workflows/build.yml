name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # The `rust-version` of Cargo.toml. A newer Clippy would bring lints of its own.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: .ci/run

  cross:
    runs-on: ubuntu-24.04
    # Debian 12, with the same Rust.
    container: rust:1.95-bookworm
    env:
      RUSTUP_TOOLCHAIN: "1.95.0"
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - run: .ci/cross

  package:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs only where glibc is at least as new as it was here.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: runner.os == 'macOS'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - if: runner.os == 'Windows'
        run: choco install nsis --yes && echo 'C:\Program Files (x86)\NSIS' >> "$GITHUB_PATH"
      - run: cargo xtask package
      - uses: actions/upload-artifact@v4
        with:
          name: fadline-${{ runner.os }}
          path: target/packages/*
          if-no-files-found: error
