- doc: The planted reversal and transposition are found.
  job:
    Genome A: {class: File, path: ../../test-data/a.fa, filetype: fasta}
    Genome B: {class: File, path: ../../test-data/b.fa, filetype: fasta}
    Compare as protein: false
  outputs:
    Regions:
      asserts:
        - {that: has_text_matching, expression: 'chrA\t14533\t15958\tchrB\t15513\t16938\t-\t'}
        - {that: has_text_matching, expression: 'chrA\t21771\t22577\tchrB\t6767\t7571\t\+\t'}
    Clusters:
      asserts:
        - {that: has_text_matching, expression: '"kind":"reversal".*"kind":"transposition"|"kind":"transposition".*"kind":"reversal"'}
    Dot plot:
      asserts:
        - {that: has_image_mean_intensity, min: 200, max: 254.5}
