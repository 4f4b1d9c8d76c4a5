class: GalaxyWorkflow
label: "killick: compare, step by step"
doc: >-
  The steps of killick compare, so that you can change or replace any of them: from two genomes and their genes to
  alignments, shared genes, a dot plot and a report.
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
  Genes of A:
    type: data
    doc: GFF3, GTF or BED, or the GenBank file of genome A again.
    format: [genbank, genbank.gz, embl, gff3, gff3.gz, gtf, bed]
    position: {left: 0, top: 420}
  Genes of B:
    type: data
    doc: GFF3, GTF or BED, or the GenBank file of genome B again.
    format: [genbank, genbank.gz, embl, gff3, gff3.gz, gtf, bed]
    position: {left: 0, top: 550}
outputs:
  Alignments: {outputSource: Align/alignments}
  Dot plot: {outputSource: Draw/picture}
  Report: {outputSource: Write report/report}
  Shared genes: {outputSource: Pair genes/genes}
steps:
  Find anchors:
    doc: Similar stretches, as DNA and as protein.
    tool_id: killick_find_segments
    tool_version: 1.0.0+galaxy0
    position: {left: 270, top: 210}
    state:
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      genes_a: {$link: Genes of A}
      genes_b: {$link: Genes of B}
      search: auto
      more: {max_evalue: 1.0, genetic_code: auto, mask_lowercase: false, sensitivity: default, no_genes: false}
  Chain:
    doc: Drops repeats and weaker copies.
    tool_id: killick_chain_cluster
    tool_version: 1.0.0+galaxy0
    position: {left: 540, top: 140}
    state:
      table: {$link: Find anchors/anchors}
      gap: 10000
      min_size: 0
  Align:
    doc: Turns the anchors into gapped alignments.
    tool_id: killick_chain_align
    tool_version: 1.0.0+galaxy0
    position: {left: 800, top: 0}
    state:
      table: {$link: Chain/clusters}
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      max_evalue: 0.1
      more: {genetic_code: auto, mask_lowercase: false, sensitivity: default, no_bases: false}
  Draw:
    doc: The alignments in colour, over all anchors in grey.
    tool_id: killick_plot
    tool_version: 1.0.0+galaxy0
    position: {left: 1090, top: 0}
    state:
      table: {$link: Align/alignments}
      anchors: {$link: Find anchors/anchors}
      genes_a: null
      genes_b: null
      name_a: null
      name_b: null
      view: dots
      image_format: png
      more: {region_a: null, region_b: null, order: auto, unmatched: auto, no_events: false, dpi: 200}
  Write report:
    doc: One page with figures, tables and methods.
    tool_id: killick_report
    tool_version: 1.0.0+galaxy0
    position: {left: 1090, top: 260}
    state:
      table: {$link: Align/alignments}
      anchors: {$link: Find anchors/anchors}
      genes_a: {$link: Genes of A}
      genes_b: {$link: Genes of B}
      name_a: null
      name_b: null
      more: {order: auto, unmatched: auto, no_events: false}
  Pair genes:
    doc: By their proteins and their order.
    tool_id: killick_call_genes
    tool_version: 1.0.0+galaxy0
    position: {left: 1090, top: 520}
    state:
      table: {$link: Align/alignments}
      genes_a: {$link: Genes of A}
      genes_b: {$link: Genes of B}
      genomes:
        given: 'yes'
        genome_a: {source: history, file: {$link: Genome A}}
        genome_b: {source: history, file: {$link: Genome B}}
      more: {min_overlap: null, genetic_code: auto}
