"""Programs of the original dialect as data: how they are read, made at random, and shrunk."""
