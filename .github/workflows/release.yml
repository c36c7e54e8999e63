name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x86_64 }
          - { os: ubuntu-22.04-arm, name: linux-arm64 }
          - { os: macos-latest, name: macos-arm64 }
          - { os: macos-15-intel, name: macos-x86_64 }
          - { os: windows-latest, name: windows-x86_64 }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: The plain binary
        run: |
          cargo install --locked --path . --root tidelens --no-track
          cp README.md LICENSE-* tidelens && cp assets/sky/README.md tidelens/SKY.md
          mkdir dist && tar czf dist/tidelens-${{ github.ref_name }}-${{ matrix.name }}.tar.gz tidelens
          rm -r tidelens
      # On Linux this builds in a container with an old C library, so that the wheel suits old clusters.
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist --target-dir target/wheel
          manylinux: auto
          rust-toolchain: "1.95"
      - if: matrix.name == 'linux-x86_64'
        run: pipx run maturin sdist --out dist && pip wheel --no-deps --wheel-dir target/from-sdist dist/tidelens-[0-9]*.tar.gz
      - run: pip install dist/*.whl && tidelens check --backend cpu
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
