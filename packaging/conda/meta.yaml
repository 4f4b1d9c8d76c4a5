# conda build -c conda-forge -c bioconda packaging/conda
# Bioconda has pyhmmer and pyrodigal.
package:
  name: killick
  version: 1.0.0

source:
  path: ../..

build:
  number: 0
  skip: true  # [win or py<311]
  script: {{ PYTHON }} -m pip install . --no-deps --no-build-isolation -vv
  run_exports:
    - {{ pin_subpackage("killick", max_pin="x") }}

requirements:
  build:
    - {{ compiler("cxx") }}
    - {{ compiler("c") }}
    - {{ stdlib("c") }}
  host:
    - python
    - pip
    - setuptools >=69
    - cython >=3.1
  run:
    - python
    - biopython >=1.83
    - jinja2 >=3.1
    - jsonschema >=4.18
    - matplotlib-base >=3.8.4
    - numpy >=2.0
    - pyarrow >=21
    - pyhmmer >=0.12
    - pyrodigal >=3.5.1
    - tqdm >=4.66
    - xopen >=2.1

test:
  commands:
    - killick simulate -o pair --length 30000
    - killick compare pair/a.gb pair/b.gb -o results
    - grep -q ortholog results/genes.tsv

about:
  summary: Find the genes and regions that two genomes still share
  license: MIT
  license_file: LICENSE
