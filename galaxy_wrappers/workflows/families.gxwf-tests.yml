- doc: The families are those of the command, and a name with quotes and $(...) stays text.
  job:
    Genomes:
      class: Collection
      collection_type: list
      elements:
        - {class: File, identifier: a, path: ../../test-data/a.gb, filetype: genbank}
        - {class: File, identifier: b, path: ../../test-data/b.gb, filetype: genbank}
        - class: File
          identifier: Strain 'three' $(echo 7)
          path: ../../test-data/galaxy/c.gb
          filetype: genbank
  outputs:
    Families:
      path: ../../test-data/galaxy/families.tsv
    Pairs:
      asserts:
        - {that: has_n_lines, n: 4}
