"""Xiaochu Qi, "Reduction Strategies in Lambda Term Normalization and their Effects on Heap Usage".

Three procedures find head normal forms of term graphs. Here, as there, indices count from 1.
"""
