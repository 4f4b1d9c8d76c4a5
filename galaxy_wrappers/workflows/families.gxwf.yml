class: GalaxyWorkflow
label: "killick: a collection to families"
doc: >-
  Compares all pairs of a collection of genomes, one job for each genome, and gathers their genes into families.
  It gives the families, a presence table, ANI and AAI for each pair, a figure and a report.
license: MIT
creator:
  - {class: Organization, name: The killick developers}
tags: [killick]
inputs:
  Genomes:
    type: collection
    doc: A list of annotated genomes, or of bare bacteria, archaea, viruses or organelles.
    collection_type: list
    format: [fasta, fasta.gz, genbank, genbank.gz, embl, gff3, gff3.gz, twobit]
    position: {left: 0, top: 150}
outputs:
  Report: {outputSource: Make families/report}
  Families: {outputSource: Make families/families}
  Presence table: {outputSource: Make families/presence}
  Pairs: {outputSource: Make families/measures}
  Figure: {outputSource: Make families/synteny}
steps:
  Compare pairs:
    doc: Runs once for each genome, with its half of the pairs.
    tool_id: killick_pair_genomes
    tool_version: 1.0.0+galaxy0
    position: {left: 290, top: 260}
    state:
      genome: {$link: Genomes}
      others: {$link: Genomes}
      genes_a: null
      genes_b: null
      share: true
      more: {genetic_code: auto, mask_lowercase: false}
  Make families:
    doc: Joins the pairs, and searches each genome for the families that it seems to lack.
    tool_id: killick_call_families
    tool_version: 1.0.0+galaxy0
    position: {left: 600, top: 0}
    state:
      genomes: {$link: Genomes}
      genes: null
      pairs: {$link: Compare pairs/pairs}
      wanted_outputs: [report, families, presence, pairs, synteny]
      more: {genetic_code: auto, mask_lowercase: false}
