"""Muster's sheep-herding simulator. Where Gymnasium is installed, this registers muster/Herd-v0."""
from importlib.util import find_spec

from muster._library import VERSION as __version__
from muster.simulation import Simulation

__all__ = ["Simulation", "__version__"]

if find_spec("gymnasium"):
    import gymnasium

    if "muster/Herd-v0" not in gymnasium.registry:
        gymnasium.register("muster/Herd-v0", entry_point="muster.environment:HerdEnv",
                           vector_entry_point="muster.environment:HerdVectorEnv")
