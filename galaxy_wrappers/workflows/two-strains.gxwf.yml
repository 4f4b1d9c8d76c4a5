class: GalaxyWorkflow
label: "killick: two strains to variants"
doc: >-
  Aligns a strain to its reference. It gives the substitutions and short indels as VCF, with the genes that they hit,
  the rearrangements, and a report.
license: MIT
creator:
  - {class: Organization, name: The killick developers}
tags: [killick]
inputs:
  Reference:
    type: data
    doc: With its genes, as GenBank, EMBL or GFF3 with its sequence, each variant also gets its effect.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 150}
  Strain:
    type: data
    doc: A finished genome or a draft.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 330}
outputs:
  Report: {outputSource: Compare/report}
  Variants: {outputSource: Call variants/variants}
  Rearrangements: {outputSource: Compare/rearrangements}
steps:
  Compare:
    doc: Aligns the two genomes.
    tool_id: killick_compare
    tool_version: 1.0.0+galaxy0
    position: {left: 300, top: 0}
    state:
      genome_a: {source: history, file: {$link: Reference}}
      genome_b: {source: history, file: {$link: Strain}}
      genes_a: null
      genes_b: null
      wanted_outputs: [report, alignments, rearrangements]
      more:
        {preset: auto, name_a: null, name_b: null, max_evalue: 0.1, genetic_code: auto, mask_lowercase: false,
         sensitivity: default, no_bases: false, no_genes: false}
  Call variants:
    doc: At any distance, whereas compare writes them only for close genomes.
    tool_id: killick_call_variants
    tool_version: 1.0.0+galaxy0
    position: {left: 640, top: 330}
    state:
      table: {$link: Compare/alignments}
      genome_a: {source: history, file: {$link: Reference}}
      genome_b: {source: history, file: {$link: Strain}}
      genes_a: null
      more: {name_b: null, genetic_code: auto}
