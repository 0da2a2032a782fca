name: Installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]
  pull_request:
    paths: [packaging/**, pyproject.toml, setup.py, .github/workflows/installers.yml]

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Linux that we support: a build needs the libraries that it was made with, or later ones.
          - os: ubuntu-latest
            container: debian:12
          - os: windows-2022
          - os: macos-latest
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"

      - name: Linux, build and check
        if: runner.os == 'Linux'
        run: |
          sh scripts/set-up.sh
          .venv/bin/python packaging/check_linux.py

      - name: Windows, build
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install nsis --no-progress --yes
          python packaging/build.py
      - name: Windows, install, self-test and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\HRV Toolbox"
          Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait
          $env:PATH = "$env:SystemRoot\System32"
          & "$folder\hrvtoolbox.exe" self-test
          if ($LASTEXITCODE) { throw "The self-test failed." }
          Start-Process "$folder\Uninstall.exe" /S -Wait
          if (Test-Path $folder) { throw "The uninstaller left files behind." }

      - name: macOS, build and self-test from the disk image
        if: runner.os == 'macOS'
        run: |
          python packaging/build.py
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/image"
          PATH=/nowhere "$RUNNER_TEMP/image/HRV Toolbox.app/Contents/MacOS/hrvtoolbox" self-test
          hdiutil detach -force "$RUNNER_TEMP/image"

      - uses: actions/upload-artifact@v4
        with:
          name: hrvtoolbox-${{ runner.os }}
          path: dist/*
          if-no-files-found: error
          compression-level: 0
