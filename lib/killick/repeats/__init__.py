"""Every rule about repeats: what is masked, which seeds are too abundant, and which chains are copies."""
