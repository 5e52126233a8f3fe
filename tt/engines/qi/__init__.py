"""Xiaochu Qi, "Reduction Strategies in Lambda Term Normalization and their Effects on Heap Usage".

Three procedures find head normal forms of term graphs. Indices count from 1, as in Qi's text.
"""
