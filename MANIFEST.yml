title: gr-tanner
version: 1.1.0
brief: Low-density parity-check (LDPC) codes, and a modem that sends files and packets with them
tags:
  - LDPC
  - FEC
  - channel coding
  - modem
  - DVB-S2
  - CCSDS
  - 5G NR
author:
  - gr-tanner maintainers
copyright_owner:
  - gr-tanner maintainers
license: GPL-3.0-or-later
gr_supported_version:
  - "3.10"
dependencies:
  - Boost
  - FFTW
  - GLPK
  - libsndfile
  - VOLK
  - zlib
description: |-
  gr-tanner encodes, decodes, simulates and designs LDPC codes, both block codes and convolutional
  (spatially coupled) ones. The codes of Wi-Fi, DVB-S2, CCSDS and 5G NR are built in, and others are
  read from files.

  Its modem sends files, packets and streams over a software-defined radio, and it also has receivers
  for DVB-S2 and CCSDS telemetry. It comes as blocks for GNU Radio Companion, a Python package, the
  `tanner` command, and C libraries that do not need GNU Radio.
file_format: 1
