"""The order of what two genomes share: `one_to_one.py` picks rows, `blocks.py` joins them, `gene_order.py` judges."""
