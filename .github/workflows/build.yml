# Tests every change on three systems, compiles and runs an executable for each target, and publishes the calculator
# from main. A tag such as v1.0.0 also gets a release with those executables.
name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DENO_VERSION: 2.9.6

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - if: runner.os == 'Linux'
        run: |
          sudo .ci/packages zsh fish pari-gp
          deno task check
          deno task wasm --check
      - run: deno task test
      - if: runner.os == 'Linux'
        run: deno task test:cores

  compile:
    needs: test
    strategy:
      matrix:
        # Each target is compiled on a runner that can run it.
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu, suffix: "" }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, suffix: "" }
          - { os: macos-15-intel, target: x86_64-apple-darwin, suffix: "" }
          - { os: macos-15, target: aarch64-apple-darwin, suffix: "" }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      EXECUTABLE: dist/circlesieve-${{ matrix.target }}${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v5
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task compile --target ${{ matrix.target }} --output "$EXECUTABLE"
      - name: Refuse the offline form, which a failed download leaves
        run: test "$(head -c 2 "$EXECUTABLE")" != '#!'
      - run: .ci/smoke "$EXECUTABLE"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: ${{ env.EXECUTABLE }}
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: compile
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - name: Refuse a tag that is not the program's version
        run: test "$(deno task -q start --version)" = "circlesieve ${GITHUB_REF_NAME#v}"
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: deno task pack
      - run: sha256sum circlesieve-* >SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}

  page:
    if: github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-24.04
    concurrency: pages
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v5
      - uses: denoland/setup-deno@v2
        with:
          deno-version: ${{ env.DENO_VERSION }}
      - run: deno task page
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist/page
      - id: deploy
        uses: actions/deploy-pages@v5
