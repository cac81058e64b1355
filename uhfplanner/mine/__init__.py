"""Mine plans: their geometry, their passages and the coverage on them."""
