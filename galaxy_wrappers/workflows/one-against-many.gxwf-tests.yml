- doc: Each genome is compared with the reference, and names with spaces, quotes and $(...) stay text.
  job:
    Reference:
      class: File
      path: ../../test-data/a.gb
      filetype: genbank
      name: Reference 'one' "a" $(echo 6).gb
    Genomes:
      class: Collection
      collection_type: list
      elements:
        - {class: File, identifier: itself, path: ../../test-data/a.gb, filetype: genbank}
        - class: File
          identifier: Strain 'two' "b" $(echo 7)
          path: ../../test-data/b.gb
          filetype: genbank
  outputs:
    Reports:
      element_tests:
        Strain 'two' "b" $(echo 7):
          asserts:
            - {that: has_text_matching, expression: 'Reference &#39;one&#39; &#34;a&#34; \$\(echo 6\)'}
            - {that: has_text_matching, expression: 'Strain &#39;two&#39; &#34;b&#34; \$\(echo 7\)'}
            - {that: has_text, text: B_0001}
    Aligned parts:
      element_tests:
        itself:
          asserts:
            - {that: has_text_matching, expression: '\AchrA\t0\t30000\tchrA:1-30000\t1000\t\+'}
        Strain 'two' "b" $(echo 7):
          asserts:
            - {that: has_text_matching, expression: '\AchrA\t\d+\t\d+\tchrB:\S+\t9\d\d\t'}
            - {that: has_text_matching, expression: 'chrA\t14\d{3}\t1[56]\d{3}\tchrB:\S+\t\d+\t-'}
