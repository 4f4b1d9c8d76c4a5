- doc: The planted reversal is aligned.
  job:
    Genome A: {class: File, path: ../../test-data/a.fa, filetype: fasta}
    Genome B: {class: File, path: ../../test-data/b.fa, filetype: fasta}
    Compare as protein: false
  outputs:
    PAF:
      asserts:
        - {that: has_text_matching, expression: 'chrB\t29968\t15\d{3}\t1[67]\d{3}\t-\tchrA\t30000\t14\d{3}\t1[56]\d{3}\t.*cg:Z:'}
    Dot plot:
      asserts:
        - {that: has_image_mean_intensity, min: 200, max: 254.5}
