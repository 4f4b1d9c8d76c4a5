"""What `killick call-families` does, for a sheet in which only some samples have a file of genes."""

import os

import killick

job = globals()["snakemake"]
genes = iter(job.input.genes)
killick.call_families(
    list(job.input.genomes),
    genes=[next(genes) if has_genes else None for has_genes in job.params.has_genes],
    names=job.params.names,
    pairs=list(job.input.pairs),
    output=os.path.dirname(job.output.families),
    threads=job.threads,
    **job.params.settings,
)
