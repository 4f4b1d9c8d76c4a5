"""Gene families of many genomes: from the pairs' orthologs, then from profiles; and the traces of missing members."""
