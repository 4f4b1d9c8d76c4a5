- doc: All thirty orthologs are found, as by killick compare.
  job:
    Genome A: {class: File, path: ../../test-data/a.fa, filetype: fasta}
    Genome B: {class: File, path: ../../test-data/b.fa, filetype: fasta}
    Genes of A: {class: File, path: ../../test-data/a.gff3, filetype: gff3}
    Genes of B: {class: File, path: ../../test-data/b.bed, filetype: bed}
  outputs:
    Shared genes:
      asserts:
        - {that: has_text_matching, expression: '\tortholog\t', n: 30}
    Report:
      asserts:
        - {that: has_text_matching, expression: 'Similar gap-free segments were found'}
        - {that: has_text_matching, expression: 'B_0001'}
    Dot plot:
      asserts:
        - {that: has_image_mean_intensity, min: 200, max: 254.5}
