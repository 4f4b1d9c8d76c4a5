class: GalaxyWorkflow
label: "killick: noisy clusters, then MSA"
doc: >-
  Clusters the unique matches, then lets the mutated subsequence algorithm choose among the clusters and the matches
  left over. For distant genomes with many rearrangements.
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
    doc: Exact matches that occur once in each genome.
    tool_id: killick_find_mums
    tool_version: 1.0.0+galaxy0
    position: {left: 290, top: 40}
    state:
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      translate: {$link: Compare as protein}
      min_length: null
      more: {uniqueness: genome, genetic_code: '1', mask_lowercase: false}
  Cluster:
    doc: Groups nearby anchors, stepping over stray ones.
    tool_id: killick_maxmin_cluster
    tool_version: 1.0.0+galaxy0
    position: {left: 560, top: 370}
    state:
      table: {$link: Find anchors/anchors}
      noise: 3
      gap: 2000
      min_size: 65
      merge_frames: false
  Select:
    doc: Keeps the anchors that a few rearrangements explain.
    tool_id: killick_msa
    tool_version: 1.0.0+galaxy0
    position: {left: 830, top: 220}
    state:
      table: {$link: Find anchors/anchors}
      hybrid_clusters: {$link: Cluster/clusters}
      mutations: null
      more: {min_size: null, gap: 2000, cluster_bonus: 1.5, unit_weights: false}
  Draw:
    doc: The regions in colour, over all anchors in grey.
    tool_id: killick_plot
    tool_version: 1.0.0+galaxy0
    position: {left: 1110, top: 0}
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
    position: {left: 1110, top: 300}
    state:
      table: {$link: Select/clusters}
      target: {to: tsv, regions: true}
      genomes: {given: 'no'}
