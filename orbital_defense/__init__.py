"""Orbital Defense: an arcade game whose physics is real and whose enemies are solved games."""

__all__ = ["__version__"]

__version__ = "0.3.0"
