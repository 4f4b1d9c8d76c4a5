class: GalaxyWorkflow
label: "killick: bare genomes to orthologs"
doc: >-
  Predicts the genes of two bacteria, archaea, viruses or organelles, and pairs them. It gives the genes, the
  orthologs, what became of every other gene, and a report.
license: MIT
creator:
  - {class: Organization, name: The killick developers}
tags: [killick]
inputs:
  Genome A:
    type: data
    doc: It needs no annotation.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 60}
  Genome B:
    type: data
    doc: The genome that is compared with A.
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 260}
outputs:
  Genes of A: {outputSource: Find genes of A/genes}
  Genes of B: {outputSource: Find genes of B/genes}
  Shared genes: {outputSource: Compare/genes}
  Fates: {outputSource: Compare/fates}
  Report: {outputSource: Compare/report}
steps:
  Find genes of A:
    doc: With Pyrodigal.
    tool_id: killick_find_genes
    tool_version: 1.0.0+galaxy0
    position: {left: 280, top: -80}
    state:
      genome: {source: history, file: {$link: Genome A}}
      more: {genetic_code: auto}
  Find genes of B:
    doc: With Pyrodigal.
    tool_id: killick_find_genes
    tool_version: 1.0.0+galaxy0
    position: {left: 280, top: 380}
    state:
      genome: {source: history, file: {$link: Genome B}}
      more: {genetic_code: auto}
  Compare:
    doc: Pairs the genes by their proteins and their order.
    tool_id: killick_compare
    tool_version: 1.0.0+galaxy0
    position: {left: 600, top: 40}
    state:
      genome_a: {source: history, file: {$link: Genome A}}
      genome_b: {source: history, file: {$link: Genome B}}
      genes_a: {$link: Find genes of A/genes}
      genes_b: {$link: Find genes of B/genes}
      wanted_outputs: [report, genes, fates]
      more:
        {preset: auto, name_a: null, name_b: null, max_evalue: 0.1, genetic_code: auto, mask_lowercase: false,
         sensitivity: default, no_bases: false, no_genes: false}
