from killick.scoring.schemes import Scheme

class Aligner:
    def __init__(self, scheme: Scheme, avx2: bool) -> None: ...
