class: GalaxyWorkflow
label: "killick: matches with mismatches, then MSA"
doc: >-
  Finds unique matches that may hold a few mismatches, and keeps those that a few rearrangements explain. For genes
  that have drifted too far for exact matches.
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
  Clusters: {outputSource: Select/clusters}
  Dot plot: {outputSource: Draw/picture}
  Regions: {outputSource: List regions/exported}
steps:
  Find anchors:
    doc: Unique matches with a few mismatches.
    tool_id: killick_find_xmismatch
    tool_version: 1.0.0+galaxy0
    position: {left: 290, top: 40}
    state:
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      translate: {$link: Compare as protein}
      mismatches: null
      min_length: null
      more: {max_occurrences: null, genetic_code: '1', mask_lowercase: false}
  Select:
    doc: Keeps the anchors that a few rearrangements explain.
    tool_id: killick_msa
    tool_version: 1.0.0+galaxy0
    position: {left: 580, top: 240}
    state:
      table: {$link: Find anchors/anchors}
      hybrid_clusters: null
      mutations: null
      more: {min_size: null, gap: 2000, cluster_bonus: 1.5, unit_weights: false}
  Draw:
    doc: The regions in colour, over all anchors in grey.
    tool_id: killick_plot
    tool_version: 1.0.0+galaxy0
    position: {left: 870, top: 0}
    state:
      table: {$link: Select/clusters}
      anchors: {$link: Find anchors/anchors}
      genes_a: null
      genes_b: null
      name_a: null
      name_b: null
      view: dots
      image_format: png
      more: {region_a: null, region_b: null, order: auto, unmatched: auto, no_events: false, dpi: 200}
  List regions:
    doc: One row for each conserved region.
    tool_id: killick_export
    tool_version: 1.0.0+galaxy0
    position: {left: 870, top: 300}
    state:
      table: {$link: Select/clusters}
      target: {to: tsv, regions: true}
      genomes: {given: 'no'}
