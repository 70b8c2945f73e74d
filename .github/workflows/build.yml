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
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt --target wasm32-unknown-unknown
      - run: .ci/run
      - uses: actions/upload-pages-artifact@v4
        with:
          path: target/web

  # Pages must be turned on for the repository, with GitHub Actions as its source.
  page:
    needs: check
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    concurrency: page
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    steps:
      - id: publish
        uses: actions/deploy-pages@v4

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
    timeout-minutes: 90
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
      - name: Test the bundles that were packed
        if: runner.os != 'Linux'
        env:
          FADLINE_BUNDLES: ${{ github.workspace }}/target/${{ runner.os == 'macOS' && 'universal/bundled' || 'bundled' }}
        # The release has no allocation guard.
        run: 'cargo test --package fadline-host --test bundles -- --skip=guard::'
      - uses: actions/upload-artifact@v4
        with:
          name: fadline-${{ runner.os }}
          path: target/packages/*
          if-no-files-found: error

  release:
    needs: [check, cross, package]
    if: github.event_name == 'push' && github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: fadline-*
          path: packages
          merge-multiple: true
      - name: Check that the tag is the version in the packages' names
        run: ls packages/fadline-"${GITHUB_REF_NAME#v}"-*
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" packages/* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
