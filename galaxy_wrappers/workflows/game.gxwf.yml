class: GalaxyWorkflow
label: "killick: GAME filter, then alignment"
doc: >-
  Finds short exact matches, keeps those that extend without gaps, and aligns from them. For bacteria of different
  genera or families.
license: MIT
creator:
  - {class: Organization, name: The killick developers}
tags: [killick]
inputs:
  Genome A:
    type: data
    doc: The reference.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 0}
  Genome B:
    type: data
    doc: The genome that is compared with A.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 130}
  Compare as protein:
    type: boolean
    doc: Choose this for different genera and beyond.
    default: false
    position: {left: 0, top: 260}
outputs:
  Alignments: {outputSource: Align/alignments}
  Dot plot: {outputSource: Draw/picture}
  PAF: {outputSource: Write PAF/exported}
steps:
  Find anchors:
    doc: Short matches that extend without gaps.
    tool_id: killick_game_filter
    tool_version: 1.0.0+galaxy0
    position: {left: 290, top: 230}
    state:
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      seeds: {source: find, translate: {$link: Compare as protein}, min_length: null, max_occurrences: null}
      extension: {rule: fixed, min_extension: 200}
      extend: false
      more: {min_identity: 0.5, genetic_code: '1', mask_lowercase: false}
  Align:
    doc: Turns the anchors into gapped alignments.
    tool_id: killick_chain_align
    tool_version: 1.0.0+galaxy0
    position: {left: 580, top: 40}
    state:
      table: {$link: Find anchors/anchors}
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      max_evalue: 0.1
      more: {genetic_code: auto, mask_lowercase: false, sensitivity: default, no_bases: false}
  Draw:
    doc: A dot plot of the alignments.
    tool_id: killick_plot
    tool_version: 1.0.0+galaxy0
    position: {left: 870, top: 0}
    state:
      table: {$link: Align/alignments}
      anchors: null
      genes_a: null
      genes_b: null
      name_a: null
      name_b: null
      view: dots
      image_format: png
      more: {region_a: null, region_b: null, order: auto, unmatched: auto, no_events: false, dpi: 200}
  Write PAF:
    doc: The alignments for other programs.
    tool_id: killick_export
    tool_version: 1.0.0+galaxy0
    position: {left: 870, top: 300}
    state:
      table: {$link: Align/alignments}
      target: {to: paf, cs: false}
      genomes: {given: 'no'}
