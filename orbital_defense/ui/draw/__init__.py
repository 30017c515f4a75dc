"""Everything that puts pixels on a surface."""
