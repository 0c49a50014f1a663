# SPDX-License-Identifier: GPL-3.0-or-later
# The two ends of a link that sends syndromes.
tanner_syndrome_encoder:
    label: LDPC Syndrome Encoder
    category: 2 Encoders and Decoders
    parameters: [code]
    inputs:
    - &words {domain: stream, dtype: byte, vlen: '${ tanner.code(code).columns }'}
    outputs:
    - &syndromes {domain: stream, dtype: byte, vlen: '${ tanner.code(code).checks }'}
    asserts: &asserts
    - ${ not tanner.code(code).is_convolutional or not 'a syndrome needs a block code' }
    make: tanner.syndrome_encoder(${code})
    cpp: {header: syndrome, make: '${cpp.value(code)}'}
    documentation:
    - >-
        Computes the syndrome of each word, by multiplying it by the parity-check matrix of a block
        code. From the syndrome and a noisy copy, an LDPC Syndrome Decoder can recover the word, as
        key reconciliation and Slepian-Wolf compression need.
    - &vectors >-
        Each item is a whole frame, with one bit or LLR to an element, so use Stream to Vector and
        Vector to Stream around it.

tanner_syndrome_decoder:
    label: LDPC Syndrome Decoder
    category: 2 Encoders and Decoders
    parameters: [code, rule, iterations, scale, osd, others]
    inputs:
    - {label: llrs, domain: stream, dtype: float, vlen: '${ tanner.code(code).n }'}
    - {<<: *syndromes, label: syndrome}
    - {domain: message, id: control, optional: true}
    outputs: [*words, status]
    asserts: *asserts
    make: tanner.syndrome_decoder(${code}, ..., **${others})
    callbacks: ['set_options(**${others})']
    cpp: {header: syndrome, make: '${cpp.value(code)}, ...'}
    documentation:
    - >-
        Finds the most likely word that has a given syndrome, from log-likelihood ratios (LLRs) of
        its bits. A positive LLR favours the bit 1. Each word has the tags ok (whether it has that
        syndrome), iterations and corrected.
    - *vectors
