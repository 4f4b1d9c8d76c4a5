- doc: The variants have their effects, with the reference given as GFF3 that holds its sequence.
  job:
    Reference: {class: File, path: ../../test-data/galaxy/a-with-sequence.gff3, filetype: gff3}
    Strain: {class: File, path: ../../test-data/b.fa, filetype: fasta}
  outputs:
    Variants:
      asserts:
        - {that: has_text_matching, expression: '\nchrA\t\d+\t\.\t[ACGT]\t[ACGT]\t.*A_0001.*missense'}
        - {that: not_has_text, text: "FORMAT\tgenome_B"}
    Rearrangements:
      asserts:
        - {that: has_text_matching, expression: '\ninversion\tchrA\t', n: 1}
