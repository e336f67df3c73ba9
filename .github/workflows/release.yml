# Builds and tests every platform. For a tag, it then publishes, with the secret NPM_TOKEN.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      fail-fast: false
      matrix:
        # AlmaLinux 8 has glibc 2.28, the oldest that Node 20 runs on.
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, container: "almalinux:8" }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, container: "almalinux:8" }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64-msvc, runner: windows-2022, rustflags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    env:
      MACOSX_DEPLOYMENT_TARGET: "11.0"
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - if: matrix.container
        run: dnf install -y gcc git gzip tar
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: dtolnay/rust-toolchain@1.94.0
      - run: npm run build
      - name: Load the addon, and look for an adapter
        id: probe
        shell: bash
        run: |
          found=$(node --import navigator-gpu/register --input-type=module \
            --eval 'console.log(String(await navigator.gpu.requestAdapter() !== null))')
          echo "adapter=$found" >>"$GITHUB_OUTPUT"
      # Windows always has WARP. A virtual Mac may have no Metal device of WebGPU's core level. Linux is tested below.
      - if: runner.os == 'Windows' || (runner.os == 'macOS' && steps.probe.outputs.adapter == 'true')
        run: node scripts/test.mjs
      - if: runner.os == 'macOS' && steps.probe.outputs.adapter != 'true'
        run: echo "::warning::${{ matrix.platform }} was built and loaded, but not tested, since the runner has no adapter"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: native
          if-no-files-found: error
          overwrite: true

  # Debian's SwiftShader needs apt to fetch it and glibc 2.34 to load it, and AlmaLinux 8 has neither.
  linux:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04 }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: native
      - run: npm ci --ignore-scripts --no-audit --no-fund
      - run: node scripts/release-driver.mjs native
      - run: node scripts/test.mjs
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: native
          overwrite: true

  publish:
    needs: [check, build, linux]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          path: ${{ runner.temp }}/builds
      - name: Pack every platform
        run: |
          diff <(ls npm) <(ls "$RUNNER_TEMP/builds")
          node scripts/release.mjs "$RUNNER_TEMP/builds" "$RUNNER_TEMP/packed"
      # The main package goes last, so that nobody installs it before its binaries exist.
      - name: Publish
        if: github.ref_type == 'tag'
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          version=$(node -p "require('./package.json').version")
          test "$GITHUB_REF_NAME" = "v$version"
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for platform in npm/*; do
            npm publish "$RUNNER_TEMP/packed/navigator-gpu-${platform#npm/}-$version.tgz"
          done
          npm publish "$RUNNER_TEMP/packed/navigator-gpu-$version.tgz"
