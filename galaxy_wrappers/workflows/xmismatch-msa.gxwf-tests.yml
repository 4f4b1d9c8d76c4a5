- doc: The planted reversal is found from anchors with mismatches.
  job:
    Genome A: {class: File, path: ../../test-data/a.fa, filetype: fasta}
    Genome B: {class: File, path: ../../test-data/b.fa, filetype: fasta}
    Compare as protein: false
  outputs:
    Regions:
      asserts:
        - {that: has_text_matching, expression: 'chrA\t14\d{3}\t1[56]\d{3}\tchrB\t15\d{3}\t1[67]\d{3}\t-\t'}
    Clusters:
      asserts:
        - {that: has_text_matching, expression: '"tool":"find-xmismatch"'}
        - {that: has_text_matching, expression: '"kind":"reversal"'}
    Dot plot:
      asserts:
        - {that: has_image_mean_intensity, min: 200, max: 254.5}
