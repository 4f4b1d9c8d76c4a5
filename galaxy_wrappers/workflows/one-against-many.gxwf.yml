class: GalaxyWorkflow
label: "killick: one reference against many genomes"
doc: >-
  Compares each genome of a collection with one reference. For each, it gives a report, a dot plot, and the aligned
  parts of the reference as BED, most alike first. It also gives the shared genes.
license: MIT
creator:
  - {class: Organization, name: The killick developers}
tags: [killick]
inputs:
  Reference:
    type: data
    doc: The genome that all others are compared with.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 0}
  Genomes:
    type: collection
    doc: A list of genomes. Their names in the list name the results.
    collection_type: list
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 130}
outputs:
  Reports: {outputSource: Compare/report}
  Dot plots: {outputSource: Compare/dotplot}
  Shared genes: {outputSource: Compare/genes}
  Aligned parts: {outputSource: Sort by identity/out_file1}
steps:
  Compare:
    doc: Runs once for each genome.
    tool_id: killick_compare
    tool_version: 1.0.0+galaxy0
    position: {left: 290, top: 0}
    state:
      genome_a: {source: history, file: {$link: Reference}}
      genome_b: {source: history, file: {$link: Genomes}}
      genes_a: null
      genes_b: null
      wanted_outputs: [report, dotplot, genes, regions, alignments]
      more:
        {preset: auto, name_a: null, name_b: null, max_evalue: 0.1, genetic_code: auto, mask_lowercase: false,
         sensitivity: default, no_bases: false, no_genes: false}
  Write BED:
    doc: The aligned parts of the reference, scored by identity.
    tool_id: killick_export
    tool_version: 1.0.0+galaxy0
    position: {left: 620, top: 300}
    state:
      table: {$link: Compare/alignments}
      target: {to: bed, regions: false, side: a}
      genomes: {given: 'no'}
  Sort by identity:
    doc: Galaxy's own Sort; any tool that reads BED can follow.
    tool_id: sort1
    tool_version: 1.2.0
    position: {left: 900, top: 300}
    state:
      input: {$link: Write BED/exported}
      column: '5'
      style: num
      order: DESC
      column_set: []
      header_lines: 0
