name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer: an executable needs the glibc it was built on, or newer.
        os: [ubuntu-22.04, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: pyproject.toml
      - name: Install the system's packages
        if: runner.os == 'Linux'
        run: |
          sudo env "PATH=$PATH" "LD_LIBRARY_PATH=$LD_LIBRARY_PATH" python packaging/launch.py setup
          sudo chown -R "$USER" .
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python packaging/launch.py lint
        if: runner.os == 'Linux'
      - run: python packaging/launch.py test
      - run: python packaging/launch.py package
      - name: Install, try and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\StALBP Desktop"
          Start-Process (Get-Item dist\*-setup.exe) /S -Wait
          & "$folder\stalbp.exe" solve --example engine --scenario 1
          if ($LASTEXITCODE) { throw "The installed program failed." }
          Start-Sleep 30 # The first run leaves the search compiling for a moment.
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path "$folder\stalbp.exe") { throw "The program is still installed." }
      - uses: actions/upload-artifact@v4
        with:
          name: stalbp-${{ runner.os }}
          path: dist/
          if-no-files-found: error
          compression-level: 0

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Check that the tag is the version
        run: test -f "dist/stalbp-${GITHUB_REF_NAME#v}-linux-x86_64.tar.xz"
      - name: Attach the archives to a release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          (cd dist && sha256sum -- * >SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
