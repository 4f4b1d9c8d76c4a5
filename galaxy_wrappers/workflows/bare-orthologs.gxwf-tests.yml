- doc: Nearly all of the thirty orthologs are found from FASTA alone.
  job:
    Genome A: {class: File, path: ../../test-data/a.fa, filetype: fasta}
    Genome B: {class: File, path: ../../test-data/b.fa, filetype: fasta}
  outputs:
    Shared genes:
      asserts:
        - {that: has_text_matching, expression: '\tortholog\t', n: 30, delta: 2}
    Fates:
      asserts:
        - {that: has_text_matching, expression: '\na\tchrA_1\tchrA\t'}
