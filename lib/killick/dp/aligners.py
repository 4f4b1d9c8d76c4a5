"""The compiled aligners, set up for a search space. Each thread needs its own."""

from killick.core.backend import use_vectors
from killick.dp._aligner import Aligner
from killick.dp._extender import Extender
from killick.scoring.space import Space


def extender(space: Space, drop_nats: float) -> Extender:
    aligner = Aligner(space.scheme, space.a.reader, space.b.reader, use_vectors())
    return Extender(aligner, space.scheme.points(drop_nats), space.scheme.points(space.parameters.least_gain_nats))
