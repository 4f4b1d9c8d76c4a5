"""summary.tsv and heat_map.png, from the pairs' folders."""

from killick.pipeline.many.pair_summary import summarise

job = globals()["snakemake"]
summarise(dict(zip(job.params.folders, job.input, strict=True)), job.output.table, job.output.picture)
