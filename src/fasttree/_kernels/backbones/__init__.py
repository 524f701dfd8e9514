"""Kernels of the backbones."""
