from killick.genomes._reader import Reader
from killick.scoring.schemes import Scheme

class Aligner:
    def __init__(self, scheme: Scheme, a: Reader, b: Reader, vectors: bool) -> None: ...
